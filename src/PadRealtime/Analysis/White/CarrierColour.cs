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

    public static CarrierColour Measure(Sound sound, Attention attention)
    {
        var spectra = new ShortSpectra(sound, attention.Frames(400), WindowSeconds);
        double bandwidth = spectra.Bandwidth();
        bool isTone = bandwidth * sound.Rate < ToneHertz
            && new ShortSpectra(sound, attention.Frames(60), LongWindowSeconds).Bandwidth() * sound.Rate
                < ResolvedToneHertz;
        return new CarrierColour(Math.Min(1, 2 * bandwidth), spectra.Period(), isTone);
    }

    /// <summary>
    /// The variance of the analytic power of the sound over its envelope, from the kurtosis: 1 for Gaussian noise, and
    /// 0 for a tone.
    /// </summary>
    public static double Unsteadiness(Sound sound, EnvelopeEstimate estimate)
    {
        (double squares, double fourths, int count) = (0, 0, 0);
        for (int i = 0; i < sound.Samples.Length; i++)
        {
            double carrier = sound.Samples[i] / estimate.AtFrame(i / sound.Channels).Envelope;
            if (double.IsFinite(carrier))
            {
                double square = carrier * carrier;
                (squares, fourths, count) = (squares + square, fourths + (square * square), count + 1);
            }
        }

        return (fourths * count / (squares * squares) / 1.5) - 1;
    }
}
