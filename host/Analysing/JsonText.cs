using System.Text.Json;
using System.Text.Json.Nodes;

namespace PadRealtime.Host.Analysing;

/// <summary>Writes a stored document that was built as a tree.</summary>
internal static class JsonText
{
    public static void Write(Stream stream, JsonObject document)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            document.WriteTo(json);
        }

        stream.WriteByte((byte)'\n');
    }

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => [.. items.Select(write)];
}
