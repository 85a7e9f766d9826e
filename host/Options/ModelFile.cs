using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary>Reads a stored model of any kind. A failure names the file, and the field at fault.</summary>
internal static class ModelFile
{
    public static T Load<T>(string path, ModelKind kind) => (T)Load(path, kind.Name, kind.Parse);

    /// <summary>Whether a file is JSON, by its name, or by its first character unless it is a pipe.</summary>
    public static bool IsJson(string path)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        try
        {
            using StreamReader? text = new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null }
                ? File.OpenText(path)
                : null;
            return text?.Peek() == '{';
        }
        catch (Exception error) when (error.IsFileError())
        {
            return false; // Opening it as sound will say what is wrong.
        }
    }

    /// <param name="path">The file, which may be a pipe.</param>
    /// <param name="kind">What messages call it, such as "texture model".</param>
    /// <param name="parse">Reads the text, or throws <see cref="FormatException"/>.</param>
    /// <param name="most">The most characters that it may have.</param>
    public static T Load<T>(string path, string kind, Func<string, T> parse, int most = JsonField.MostCharacters)
    {
        string text = TextFile.Read(path, most, kind);
        try
        {
            return parse(text);
        }
        catch (FormatException error)
        {
            throw new PadException($"{path}: not a usable {kind}: {error.Message}", error);
        }
    }
}
