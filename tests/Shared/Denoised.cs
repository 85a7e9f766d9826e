using PadRealtime.Denoising;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Shared;

/// <summary>Whole signals through a denoiser, and the measures of what came out.</summary>
internal static class Denoised
{
    public static float[] Denoise(float[] input, int rate, string settings = "", NoiseProfile? profile = null) =>
        new Denoiser { Profile = profile }.With(settings).Run(input, rate);

    /// <summary>The scale-invariant signal-to-distortion ratio, in dB (Le Roux et al., 2019).</summary>
    public static double SiSdr(float[] clean, float[] test)
    {
        double cleanMean = clean.Average(), testMean = test.Average(), both = 0, cleanEnergy = 0, testEnergy = 0;
        for (int i = 0; i < clean.Length; i++)
        {
            double c = clean[i] - cleanMean, t = test[i] - testMean;
            (both, cleanEnergy, testEnergy) = (both + (c * t), cleanEnergy + (c * c), testEnergy + (t * t));
        }

        double target = both * both / cleanEnergy;
        return 10 * Math.Log10(target / Math.Max(testEnergy - target, 1e-30));
    }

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
