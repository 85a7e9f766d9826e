namespace PadRealtime.IO.Files;

/// <summary>Tells what a file is that has no built-in decoder, so that a refusal can name it.</summary>
internal static class ForeignFormats
{
    /// <summary>How much of a file's start is looked at.</summary>
    public const int SampleBytes = 512;

    private static readonly (int Offset, string Signature, string Name)[] Signatures =
    [
        (4, "ftyp", "MP4/M4A"),
        (0, "\u001AE\u00DF\u00A3", "Matroska/WebM"),
        (0, "0&\u00B2u", "Windows Media"),
        (0, "caff", "Core Audio (CAF)"),
        (0, ".snd", "Sun AU"),
        (0, "riff", "Wave64"),
        (8, "AVI ", "AVI"),
        (0, "wvpk", "WavPack"),
        (0, "MAC ", "Monkey's Audio"),
        (0, "#!AMR", "AMR"),
        (0, "NIST_1A", "NIST SPHERE"),
        (0, "\u000Bw", "AC-3"),
        (0, "\u00FF\u00F1", "AAC"),
        (0, "\u00FF\u00F9", "AAC"),
        (0, "FLV\u0001", "Flash video"),
        (0, "\0\0\u0001\u00BA", "MPEG video"),
    ];

    public static string? Name(ReadOnlySpan<byte> start)
    {
        string text = System.Text.Encoding.Latin1.GetString(start);
        foreach ((int offset, string signature, string name) in Signatures)
        {
            if (text.Length > offset && text.AsSpan(offset).StartsWith(signature, StringComparison.Ordinal))
            {
                return name;
            }
        }

        return null;
    }

    /// <summary>Text has no control characters but white space. This includes every kind of playlist.</summary>
    public static bool IsText(ReadOnlySpan<byte> start) =>
        !start.ContainsAnyInRange((byte)0, (byte)8) && !start.ContainsAnyInRange((byte)14, (byte)26);
}
