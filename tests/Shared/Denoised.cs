using PadRealtime.Denoising;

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
}
