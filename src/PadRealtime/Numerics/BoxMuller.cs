namespace PadRealtime.Numerics;

/// <summary>Standard normal numbers from uniform ones.</summary>
internal static class BoxMuller
{
    /// <summary>Each argument is from 0 up to 1.</summary>
    public static double Gaussian(double first, double second) =>
        Math.Sqrt(-2 * Math.Log(1 - first)) * Math.Cos(Math.Tau * second);

    public static double NextGaussian(this Random random) => Gaussian(random.NextDouble(), random.NextDouble());
}
