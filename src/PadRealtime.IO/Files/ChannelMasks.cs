namespace PadRealtime.IO.Files;

/// <summary>WAV's bit for each speaker, which FLAC and AIFF use too.</summary>
internal static class ChannelMasks
{
    private const uint LowFrequency = 0x8;
    private const int Speakers = 18;

    /// <summary>
    /// Up to eight channels, FLAC's layouts. Beyond that, one speaker after another, leaving out the one whose channel
    /// players filter or drop for as long as that is possible.
    /// </summary>
    public static uint Usual(int channels) => channels switch
    {
        <= 8 => ((uint[])[0, 0x4, 0x3, 0x7, 0x33, 0x607, 0x60F, 0x70F, 0x63F])[channels],
        < Speakers => ((2u << channels) - 1) & ~LowFrequency,
        _ => (1u << Speakers) - 1,
    };
}
