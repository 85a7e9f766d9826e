namespace PadRealtime.IO.Files.Flac;

internal enum FlacBlock : byte
{
    StreamInfo,
    Padding,
    Application,
    SeekTable,
    Comments,
    CueSheet,
    Picture,
}

/// <summary>What the decoder and the encoder share of RFC 9639.</summary>
internal static class FlacFormat
{
    public const int MaxChannels = 8, MaxBlockBytes = (1 << 24) - 1, StreamInfoBytes = 34;

    /// <summary>The codes for a pair of channels. Lower ones count independent channels.</summary>
    public const int LeftAndSide = 8, SideAndRight = 9, MidAndSide = 10;

    /// <summary>The comment that gives a layout other than the usual one (8.6.2).</summary>
    public const string MaskTag = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

    private static readonly ushort[] Crc16Table =
        [.. Enumerable.Range(0, 256).Select(i => (ushort)Crc(i << 8, 0x8005))];

    /// <summary>The rate for each code in a frame's header. With 0, it is given elsewhere.</summary>
    public static ReadOnlySpan<int> Rates =>
        [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];

    /// <summary>The same for the bits in a sample.</summary>
    public static ReadOnlySpan<int> Depths => [0, 8, 12, -1, 16, 20, 24, 32];

    /// <summary>The fixed predictors' coefficients, for the latest sample first (9.2.5).</summary>
    public static ReadOnlySpan<long> Fixed(int order) => order switch
    {
        0 => [],
        1 => [1],
        2 => [2, -1],
        3 => [3, -3, 1],
        _ => [4, -6, 4, -1],
    };

    public static long Predict(ReadOnlySpan<long> past, ReadOnlySpan<long> coefficients, int shift)
    {
        long sum = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            sum += coefficients[i] * past[past.Length - 1 - i];
        }

        return sum >> shift;
    }

    public static int Crc8(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc = Crc(crc ^ (value << 8), 0x0700);
        }

        return crc >> 8;
    }

    public static int Crc16(ReadOnlySpan<byte> bytes)
    {
        (int crc, ushort[] table) = (0, Crc16Table);
        foreach (byte value in bytes)
        {
            crc = ((crc << 8) & 0xFFFF) ^ table[(crc >> 8) ^ value];
        }

        return crc;
    }

    /// <summary>Divides out the top byte of sixteen bits.</summary>
    private static int Crc(int crc, int polynomial)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            crc = ((crc << 1) ^ (crc >= 0x8000 ? polynomial : 0)) & 0xFFFF;
        }

        return crc;
    }
}
