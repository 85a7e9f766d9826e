using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PadRealtime.Storage;

/// <summary>
/// Writes the fields of a stored document: one to a line, but a list of numbers on one line. Where a method takes
/// <c>digits</c>, that is a number's format; without it, the number comes back exactly.
/// </summary>
internal sealed class JsonWriter(Utf8JsonWriter json)
{
    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A document that starts with its format and version.</summary>
    public static string Write(string format, int version, Action<JsonWriter> fields) =>
        Write(json => fields(json.Text("format", format).Number("version", version)));

    public static string Write(Action<JsonWriter> fields)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, Layout))
        {
            new JsonWriter(json).Fields(fields);
        }

        text.Write("\n"u8);
        return Encoding.UTF8.GetString(text.WrittenSpan);
    }

    public JsonWriter Text(string name, string value)
    {
        json.WriteString(name, value);
        return this;
    }

    /// <summary>A value that is JSON already.</summary>
    public JsonWriter Raw(string name, ReadOnlySpan<char> value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value.Trim());
        return this;
    }

    public JsonWriter Number<T>(string name, T value, string? digits = null)
        where T : ISpanFormattable => Raw(name, Join([value], digits));

    public JsonWriter Numbers<T>(string name, IEnumerable<T> values, string? digits = null)
        where T : ISpanFormattable => Raw(name, $"[{Join(values, digits)}]");

    /// <summary>A list of lists, one to a line.</summary>
    public JsonWriter Rows<T>(string name, IEnumerable<IEnumerable<T>> rows, string? digits = null)
        where T : ISpanFormattable
    {
        string indent = "\n" + new string(' ', 2 * (json.CurrentDepth + 1));
        return Raw(name, $"[{string.Join(',', rows.Select(row => $"{indent}[{Join(row, digits)}]"))}{indent[..^2]}]");
    }

    public JsonWriter Object(string name, Action<JsonWriter> fields)
    {
        json.WritePropertyName(name);
        Fields(fields);
        return this;
    }

    public JsonWriter Objects<T>(string name, IEnumerable<T> items, Action<JsonWriter, T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            Fields(writer => fields(writer, item));
        }

        json.WriteEndArray();
        return this;
    }

    private static string Join<T>(IEnumerable<T> values, string? digits)
        where T : ISpanFormattable
    {
        var text = new System.Runtime.CompilerServices.DefaultInterpolatedStringHandler(0, 0);
        Span<char> number = stackalloc char[64];
        foreach (T value in values)
        {
            value.TryFormat(number, out int length, digits, CultureInfo.InvariantCulture);
            text.AppendLiteral(text.Text.IsEmpty ? "" : ",");
            text.AppendFormatted(number[..length] is "-0" ? "0" : number[..length]);
        }

        return text.ToStringAndClear();
    }

    private void Fields(Action<JsonWriter> fields)
    {
        json.WriteStartObject();
        fields(this);
        json.WriteEndObject();
    }
}
