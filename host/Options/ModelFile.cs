using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary>Reads a stored model of any kind. A failure names the file, and the field at fault.</summary>
internal static class ModelFile
{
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
