using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PadRealtime.Storage;

/// <summary>A place in a stored document. Every read is checked, and a failure names the place.</summary>
internal readonly struct JsonField(JsonElement element, string path, int? index = null)
{
    /// <summary>Most are a few hundred kilobytes. This has room for a state with two textures of grains.</summary>
    public const int MostCharacters = 20_000_000;

    private static JsonDocumentOptions Leniency =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>An item's place is spelt out only when it is needed, since most documents hold thousands.</summary>
    private string Path => index is null ? path : $"{path}[{index}]";

    /// <exception cref="FormatException">The field is missing, or this is not an object.</exception>
    public JsonField this[string name] => Optional(name) ?? throw new FormatException($"{PathOf(name)} is missing");

    /// <summary>Checks a document's format and version, then reads it.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static T Read<T>(
        string json, string format, int newestVersion, Func<JsonField, T> read, int most = MostCharacters) =>
        Parse(json, most, root => root.Read(format, newestVersion, read));

    /// <summary>What kind of document this says that it is.</summary>
    public static string FormatOf(string json, int most = MostCharacters) =>
        Parse(json, most, root => root["format"].Text());

    /// <summary>A document that people may have written, without its comments or trailing commas.</summary>
    public static JsonNode Tree(string json) => JsonNode.Parse(json.TrimStart('\uFEFF'), documentOptions: Leniency)!;

    private static T Parse<T>(string json, int most, Func<JsonField, T> read)
    {
        if (json.Length > most)
        {
            throw new FormatException($"it is over the limit of {most:N0} characters");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(json.TrimStart('\uFEFF'), Leniency);
            return read(new JsonField(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            // One line can hold hundreds of numbers.
            throw new FormatException(
                $"it is not valid JSON, at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}", error);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new FormatException("it is not valid JSON: its text is not Unicode", error);
        }
    }

    /// <summary>Checks the format and version of a document that is nested here, then reads it.</summary>
    public T Read<T>(string format, int newestVersion, Func<JsonField, T> read)
    {
        this["format"].Expect(format);
        int version = this["version"].Whole(1);
        return version <= newestVersion
            ? read(this)
            : throw new FormatException(
                $"{PathOf("version")} {version} is from a newer release; this one reads up to {newestVersion}");
    }

    /// <summary>A field of this object, or null when it has none of that name.</summary>
    public JsonField? Optional(string name) =>
        element.ValueKind != JsonValueKind.Object ? throw Wrong("an object")
        : element.TryGetProperty(name, out JsonElement child) ? new JsonField(child, PathOf(name))
        : null;

    /// <summary>This object's fields, in the order written.</summary>
    public (string Name, JsonField Value)[] Members()
    {
        JsonField parent = this;
        return element.ValueKind == JsonValueKind.Object
            ? [.. element.EnumerateObject().Select(
                member => (member.Name, new JsonField(member.Value, parent.PathOf(member.Name))))]
            : throw Wrong("an object");
    }

    /// <summary>A remark on each field that is given twice or, where some are listed, is not one of them.</summary>
    public IEnumerable<string> Remarks(params string[] known)
    {
        JsonField parent = this;
        return Members().CountBy(member => member.Name).Select(each =>
            known.Length > 0 && !known.Contains(each.Key)
                ? $"{parent.PathOf(each.Key)} is passed over; the fields are {string.Join(", ", known)}"
                : each.Value > 1 ? $"{parent.PathOf(each.Key)} is given {each.Value} times; the last counts"
                : null).OfType<string>();
    }

    /// <summary>The value's JSON, exactly as written.</summary>
    public string Raw() => element.GetRawText();

    public string Text() => element.ValueKind == JsonValueKind.String ? element.GetString()! : throw Wrong("a string");

    public byte[] Bytes(int fewest, int most) => element.ValueKind == JsonValueKind.String
        && element.TryGetBytesFromBase64(out byte[]? bytes) && bytes.Length >= fewest && bytes.Length <= most
            ? bytes
            : throw Wrong($"from {fewest} to {most} bytes in base 64");

    public float Number(double least, double most) => (float)Double(least, most);

    public double Double(double least, double most) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value)
        && value >= least && value <= most
            ? value
            : throw Wrong(string.Create(CultureInfo.InvariantCulture, $"a number from {least} to {most}"));

    /// <summary>JSON has one kind of number, so a tool that rewrites a document may turn 1 into 1.0.</summary>
    public int Whole(int least, int most = int.MaxValue) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value)
            && value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Wrong($"a whole number from {least}{(most == int.MaxValue ? "" : $" to {most}")}");

    public float[] Numbers(int count, double least, double most) =>
        Items(count, count, item => item.Number(least, most));

    public T[] Items<T>(int fewest, int most, Func<JsonField, T> read)
    {
        if (element.ValueKind != JsonValueKind.Array
            || (element.GetArrayLength() is int count && (count < fewest || count > most)))
        {
            throw Wrong($"a list of {(fewest == most ? "" : fewest == 0 ? "at most " : $"{fewest} to ")}{most} items");
        }

        (T[] items, string parent, int next) = (new T[element.GetArrayLength()], Path, 0);
        foreach (JsonElement item in element.EnumerateArray())
        {
            items[next] = read(new JsonField(item, parent, next));
            next++;
        }

        return items;
    }

    /// <summary>The items of a field that must have at least one.</summary>
    public T[] Some<T>(string name, int most, Func<JsonField, T> read) =>
        this[name].Items(0, most, read) is [_, ..] items
            ? items
            : throw new FormatException($"{PathOf(name)} must not be empty");

    private void Expect(string text)
    {
        if (element.ValueKind != JsonValueKind.String || !element.ValueEquals(text))
        {
            throw Wrong($"\"{text}\"");
        }
    }

    private string PathOf(string name) => Path.Length == 0 ? name : $"{Path}.{name}";

    private FormatException Wrong(string wanted) =>
        new($"{(Path.Length == 0 ? "the document" : Path)} must be {wanted}");
}
