using PadRealtime.IO.Files;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary>Reads a small document.</summary>
internal static class TextFile
{
    /// <param name="path">The file, which may be a pipe.</param>
    /// <param name="mostCharacters">Anything longer is refused without being read to its end.</param>
    /// <param name="kind">What messages call such a document.</param>
    public static string Read(string path, int mostCharacters, string kind)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((2 * mostCharacters) + 4);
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

        return length < bytes.Length && StoredText.Decode(bytes, length) is var text && text.Length <= mostCharacters
            ? text
            : throw FileErrors.Refusal(path, $"too large for a {kind}: the limit is {mostCharacters:N0} characters");
    }
}
