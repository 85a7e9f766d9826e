using System.Text;

namespace PadRealtime.Storage;

/// <summary>A document's text however an editor saved it: UTF-8 or UTF-16, with or without a byte-order mark.</summary>
internal static class StoredText
{
    public static string Decode(byte[] bytes, int length)
    {
        // A document starts with an ASCII character, so a zero beside that gives UTF-16 away.
        Encoding unmarked = bytes.AsSpan(0, length) switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), unmarked);
        return reader.ReadToEnd();
    }
}
