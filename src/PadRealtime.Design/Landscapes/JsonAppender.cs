using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace PadRealtime.Design.Landscapes;

/// <summary>Adds to a JSON document as a person would, leaving its layout, comments and other fields alone.</summary>
internal static partial class JsonAppender
{
    /// <summary>Puts an item at the end of a list in a valid document's root, and makes the list if need be.</summary>
    public static string Append(string json, string list, string item)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(json);
        var reader = new Utf8JsonReader(
            bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        Range? tailOfList = null;
        Range tail = default;
        bool isInList = false;
        for (int end = 0; reader.Read(); end = (int)reader.BytesConsumed)
        {
            tail = end..(int)reader.TokenStartIndex;
            if (reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName })
            {
                isInList = reader.ValueTextEquals(list);
            }
            else if (isInList && reader is { CurrentDepth: 1, TokenType: JsonTokenType.EndArray })
            {
                tailOfList = tail;
            }
        }

        string newLine = json.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        string lines = $"\n{item}".Replace("\n", "\n    ", StringComparison.Ordinal) + "\n  ";
        string addition = tailOfList is null ? $"\n  \"{list}\": [{lines}]\n" : lines;
        return Insert(bytes, tailOfList ?? tail, addition.ReplaceLineEndings(newLine));
    }

    /// <summary>The tail is what lies between a list's or an object's last token and its closing bracket.</summary>
    private static string Insert(byte[] bytes, Range tail, string addition)
    {
        string Text(Range range) => Encoding.UTF8.GetString(bytes.AsSpan(range));
        string before = Text(..tail.Start), between = Text(tail);
        bool needsComma = !before.EndsWith('[') && !Comments().Replace(between, "").Contains(',');
        return before + (needsComma ? "," : "") + between.TrimEnd() + addition + Text(tail.End..);
    }

    [GeneratedRegex(@"//.*|/\*[\s\S]*?\*/")]
    private static partial Regex Comments();
}
