namespace PadRealtime.IO.Files;

/// <summary>ITU-T G.711 companding on a 16-bit scale. A code is a sign, a 3-bit segment and a 4-bit step.</summary>
internal static class G711
{
    private const int MuLawBias = 0x84;
    private const int ALawToggles = 0x55;

    public static int FromMuLaw(byte code)
    {
        int bits = ~code;
        int magnitude = ((((bits & 15) << 3) + MuLawBias) << ((bits >> 4) & 7)) - MuLawBias;
        return (bits & 0x80) != 0 ? -magnitude : magnitude;
    }

    public static byte ToMuLaw(int sample)
    {
        int biased = Math.Min(Math.Abs(sample) + MuLawBias, short.MaxValue);
        int segment = BitOperations.Log2((uint)biased) - 7;
        return (byte)~((sample < 0 ? 0x80 : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15));
    }

    public static int FromALaw(byte code)
    {
        int bits = code ^ ALawToggles;
        int segment = (bits >> 4) & 7;
        int step = ((bits & 15) << 4) + 8;
        int magnitude = segment == 0 ? step : (step + 0x100) << (segment - 1);
        return (bits & 0x80) != 0 ? magnitude : -magnitude;
    }

    public static byte ToALaw(int sample)
    {
        int magnitude = Math.Min(Math.Abs(sample), short.MaxValue);
        int segment = Math.Max(BitOperations.Log2((uint)magnitude) - 7, 0);
        int step = (magnitude >> (Math.Max(segment, 1) + 3)) & 15;
        return (byte)(((sample >= 0 ? 0x80 : 0) | (segment << 4) | step) ^ ALawToggles);
    }
}
