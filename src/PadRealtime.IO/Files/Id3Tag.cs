namespace PadRealtime.IO.Files;

/// <summary>ID3v2 tags, which taggers put in front of any kind of audio file.</summary>
internal static class Id3Tag
{
    private const int HeaderBytes = 10;
    private const int HasFooter = 0x10;

    /// <summary>Skips the tags that start here, and says whether there were any.</summary>
    public static bool Skip(ByteReader input)
    {
        long start = input.Position;
        while (input.Peek(HeaderBytes) is
            [(byte)'I', (byte)'D', (byte)'3', < 5, _, var flags, < 128 and var a, var b, var c, var d])
        {
            // Seven bits a byte, so that the size never looks like an MPEG sync word.
            int size = (a << 21) | (b << 14) | (c << 7) | d;
            input.Skip(HeaderBytes + size + ((flags & HasFooter) != 0 ? HeaderBytes : 0));
        }

        return input.Position > start;
    }
}
