namespace PadRealtime.Analysis.White;

/// <summary>
/// How far a carrier is from white. The power of a narrow band wobbles by itself, and a likelihood that counted every
/// sample would take that wobble, or a voice's pitch, for the envelope.
/// </summary>
/// <param name="SampleWorth">The independent samples that one is worth, were the carrier Gaussian.</param>
/// <param name="Period">The carrier's pitch period in frames, or 0. No envelope is faster.</param>
/// <param name="IsTone">Whether the spectrum is a single line with sidebands.</param>
internal readonly record struct CarrierColour(double SampleWorth, double Period, bool IsTone)
{
    /// <summary>Whatever wobbles too slowly for this window to resolve is envelope, not carrier.</summary>
    private const double WindowSeconds = 0.04;

    /// <summary>A window that resolves a tone from its sidebands, but finds noise as wide as ever.</summary>
    private const double LongWindowSeconds = 0.32;

    /// <summary>The most that a modulated tone spreads in each of the two windows.</summary>
    private const double ToneHertz = 75, ResolvedToneHertz = 30;

    private static readonly ConditionalWeakTable<Sound, object> Measured = [];

    /// <summary>It is measured once for each sound.</summary>
    public static CarrierColour Of(Sound sound) => (CarrierColour)Measured.GetValue(sound, each => Measure(each));

    private static CarrierColour Measure(Sound sound)
    {
        var sampler = new ExcerptSampler(sound);
        var spectra = new ShortSpectra(sound, sampler.Frames(400), WindowSeconds);
        double bandwidth = spectra.Bandwidth();
        bool isTone = bandwidth * sound.Rate < ToneHertz
            && new ShortSpectra(sound, sampler.Frames(60), LongWindowSeconds).Bandwidth() * sound.Rate
                < ResolvedToneHertz;
        return new CarrierColour(Math.Min(1, 2 * bandwidth), spectra.Period(), isTone);
    }
}
