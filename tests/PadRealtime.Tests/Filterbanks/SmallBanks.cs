using PadRealtime.Filterbanks;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Filterbanks;

/// <summary>Problems small enough for a dense solve.</summary>
internal static class SmallBanks
{
    public const int Rate = 8000;

    /// <summary>Five, so that some vector lanes are padding.</summary>
    public static BankBand[] Bands =>
        [new(300, 60, 1), new(700, 150, 0.5), new(1500, 40, 2), new(2400, 500, 0.1), new(3600, 200, 0.3)];

    public static ProbabilisticBank Bank(bool isPhasor, BankBand[]? bands = null, double noise = 0.01) => isPhasor
        ? ProbabilisticBank.Phasors(Rate, bands ?? Bands, noise)
        : ProbabilisticBank.Autoregressive(Rate, bands ?? Bands, noise);

    /// <summary>Noise with samples missing at both ends and in the middle.</summary>
    public static float[] Holed(int length = 50)
    {
        float[] samples = White(length, seed: 1);
        samples.AsSpan(20, 8).Fill(float.NaN);
        (samples[0], samples[^1]) = (float.PositiveInfinity, float.NaN);
        return samples;
    }

    public static float[] Missing(int length) => Make(length, _ => double.NaN);

    public static void AssertGradient(Objective objective, double[] point)
    {
        const double Step = 1e-5;
        double[] gradient = new double[point.Length], unused = new double[point.Length];
        objective(point, gradient);
        for (int i = 0; i < point.Length; i++)
        {
            double At(double shift) => objective([.. point.Select((x, j) => i == j ? x + shift : x)], unused);
            Assert.Equal((At(Step) - At(-Step)) / (2 * Step), gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));
        }
    }
}
