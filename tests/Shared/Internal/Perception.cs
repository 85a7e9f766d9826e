using PadRealtime.Spectral;
using PadRealtime.Textures.Learning;

namespace PadRealtime.Tests.Shared;

/// <summary>Measures of sound that are made of the library's internals.</summary>
internal static class Perception
{
    public static TextureStatistics Hear(float[] sound, int rate) => new(new Cochlea(rate), sound);

    /// <summary>
    /// The kurtosis of each bin's power over time after processing, over that before (Uemura et al., 2008). It is 1
    /// when the noise is only quieter, and musical noise raises it.
    /// </summary>
    public static double KurtosisRatio(float[] before, float[] after, int rate) =>
        Kurtosis(after, rate) / Kurtosis(before, rate);

    private static double Kurtosis(float[] samples, int rate)
    {
        var layout = new StftLayout(rate);
        var stft = new Stft(layout, new RealFft(layout.FftSize));
        var spectrum = new Spectrum(layout.PaddedBins);
        double[] second = new double[layout.Bins], fourth = new double[layout.Bins];
        int frames = samples.Length / layout.Hop;
        for (int frame = 0; frame < frames; frame++)
        {
            samples.AsSpan(frame * layout.Hop, layout.Hop).CopyTo(stft.Input);
            stft.Analyse(spectrum);
            for (int k = 0; k < layout.Bins; k++)
            {
                double power = ((double)spectrum.Re[k] * spectrum.Re[k]) + ((double)spectrum.Im[k] * spectrum.Im[k]);
                (second[k], fourth[k]) = (second[k] + power, fourth[k] + (power * power));
            }
        }

        // From 200 Hz to 7 kHz, which every recording fills.
        int first = (int)(200 / layout.HertzPerBin), last = (int)(Math.Min(7000, 0.45 * rate) / layout.HertzPerBin);
        return Enumerable.Range(first, last - first).Average(k => frames * fourth[k] / (second[k] * second[k]));
    }
}
