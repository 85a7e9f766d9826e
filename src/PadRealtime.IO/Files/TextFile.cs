using System.Text;

namespace PadRealtime.IO.Files;

/// <summary>
/// Reads a small document however an editor saved it: UTF-8 or UTF-16, with or without a byte-order mark.
/// </summary>
internal static class TextFile
{
    /// <param name="path">The file, which may be a pipe.</param>
    /// <param name="mostCharacters">Anything longer is refused without being read to its end.</param>
    /// <param name="kind">What messages call such a document.</param>
    public static string Read(string path, int mostCharacters, string kind)
    {
        byte[] bytes = new byte[(2 * mostCharacters) + 4];
        int length;
        try
        {
            using FileStream file = File.OpenRead(path);
            length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw Directory.Exists(path)
                ? FileErrors.Refusal(path, $"it is a folder, not a {kind}", error)
                : FileErrors.CannotRead(path, error);
        }

        // A document starts with an ASCII character, so a zero beside that gives UTF-16 away.
        Encoding unmarked = bytes switch
        {
            [not 0, 0, ..] when length > 1 => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), unmarked);
        return length < bytes.Length && reader.ReadToEnd() is var text && text.Length <= mostCharacters
            ? text
            : throw FileErrors.Refusal(path, $"too large for a {kind}: the limit is {mostCharacters:N0} characters");
    }
}
