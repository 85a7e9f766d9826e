using PadRealtime.Filterbanks;
using PadRealtime.Spectral;

namespace PadRealtime.Textures;

/// <summary>
/// The bands of every texture. They are fixed in Hz, so a model plays at any rate and any two can morph.
/// </summary>
internal static class TextureBands
{
    public const int Count = 32;

    /// <summary>How many vectors hold them.</summary>
    public static int Groups => Count / Floats.Count;

    public static double[] Centres { get; } = [.. All(48_000).Select(band => band.Centre)];

    /// <summary>The bands that a sample rate has room for.</summary>
    public static GammatoneBand[] Filters(int sampleRate) =>
        [.. All(sampleRate).Where(band => band.Centre < 0.47 * sampleRate)];

    public static int Nearest(double hertz) =>
        Enumerable.Range(0, Count).MinBy(band => Math.Abs(Erb.Number(Centres[band]) - Erb.Number(hertz)));

    private static GammatoneBand[] All(int sampleRate) => GammatoneBand.Spread(Count, sampleRate, 20, 20_000);
}
