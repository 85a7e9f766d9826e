namespace PadRealtime.Design.Forces;

/// <summary>
/// The Gaussian process u behind a force: white noise through a double pole, which is the Matérn 3/2 process in
/// discrete time.
/// </summary>
/// <param name="Mean">The mean of u.</param>
/// <param name="Deviation">Its standard deviation.</param>
/// <param name="LengthScale">Its length-scale, in seconds.</param>
internal sealed record ForcePrior(float Mean, float Deviation, float LengthScale)
{
    /// <summary>The prior with a series' mean, variance and correlation between neighbours.</summary>
    public static ForcePrior Matching(double[] series, double stepRate)
    {
        double mean = series.Average(), variance = series.Average(u => (u - mean) * (u - mean)) + 1e-2;
        double change = series.Zip(series.Skip(1), (a, b) => (a - b) * (a - b)).Sum() / series.Length;
        double correlation = Math.Clamp(1 - (change / variance / 2), 0.1, 0.9999);
        double pole = (1 - Math.Sqrt(1 - (correlation * correlation))) / correlation;
        return new((float)mean, (float)Math.Sqrt(variance), (float)(-Math.Sqrt(3) / Math.Log(pole) / stepRate));
    }

    /// <summary>How u at a step follows from the two before. Steps 0 and 1 start it in its steady state.</summary>
    public Recursion At(int step, double stepRate) => Recursion.Of(Mean, Deviation, LengthScale * stepRate, step);
}

/// <summary>u[k] = Offset + Previous u[k − 1] + Older u[k − 2] + noise of this variance.</summary>
internal readonly record struct Recursion(double Offset, double Previous, double Older, double Variance)
{
    public static Recursion Of(double mean, double deviation, double lengthInSteps, int step)
    {
        double pole = Math.Exp(-Math.Sqrt(3) / lengthInSteps), square = pole * pole;
        double correlation = 2 * pole / (1 + square), unexplained = 1 - (correlation * correlation);
        (double previous, double older, double share) = step switch
        {
            0 => (0.0, 0.0, 1.0),
            1 => (correlation, 0, unexplained),
            _ => (2 * pole, -square, unexplained * (1 - (square * square))),
        };
        return new(mean * (1 - previous - older), previous, older, deviation * deviation * share);
    }

    public double Expect(double previous, double older) => Offset + (Previous * previous) + (Older * older);
}
