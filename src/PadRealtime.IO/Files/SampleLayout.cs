namespace PadRealtime.IO.Files;

/// <summary>How one uncompressed sample lies in bytes.</summary>
/// <param name="Encoding">Its width and kind.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
/// <param name="Unsigned">Whether an integer's zero is at mid-scale.</param>
internal readonly record struct SampleLayout(SampleEncoding Encoding, bool BigEndian = false, bool Unsigned = false)
{
    /// <summary>How many of a 32-bit word's bits are in use.</summary>
    public int ValidBits { get; init; } = 32;

    /// <summary>
    /// Whether those are its lowest. The specification says the highest, but ALSA has it the other way.
    /// </summary>
    public bool IsRightAligned { get; init; }

    /// <summary>The narrowest encoding that holds the same samples.</summary>
    public SampleEncoding WrittenAs => ValidBits < 32 ? IntegerOf(ValidBits)!.Value : Encoding;

    public int Bytes => Encoding switch
    {
        SampleEncoding.Pcm16 => 2,
        SampleEncoding.Pcm24 => 3,
        SampleEncoding.Pcm32 or SampleEncoding.Float32 => 4,
        SampleEncoding.Float64 => 8,
        _ => 1,
    };

    /// <summary>WAV is little-endian, and unsigned at 8 bits only.</summary>
    public static SampleLayout InWav(SampleEncoding encoding) =>
        new(encoding, Unsigned: encoding == SampleEncoding.Pcm8);

    /// <summary>The narrowest integer encoding that holds so many bits, if any does.</summary>
    public static SampleEncoding? IntegerOf(int bits) => bits switch
    {
        < 1 or > 32 => null,
        <= 8 => SampleEncoding.Pcm8,
        <= 16 => SampleEncoding.Pcm16,
        <= 24 => SampleEncoding.Pcm24,
        _ => SampleEncoding.Pcm32,
    };
}
