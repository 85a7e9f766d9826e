using PadRealtime.Numerics;

namespace PadRealtime.Design.Forces;

/// <summary>A Gaussian belief about one number.</summary>
internal readonly record struct Belief(double Mean, double Variance)
{
    /// <summary>How far the outer cubature points lie from the mean: √3 deviations.</summary>
    public double Reach => Math.Sqrt(3 * Math.Max(Variance, 1e-12));

    public Cubature Softplus => Cubature.Of(
        this,
        EnvelopeLink.Softplus.Apply(Mean - Reach),
        EnvelopeLink.Softplus.Apply(Mean),
        EnvelopeLink.Softplus.Apply(Mean + Reach));
}

/// <summary>
/// A function of a Gaussian number as a cubature filter sees it: a line, plus noise for what the line leaves out.
/// Both nonlinearities of equation 5 take one number, so the rule is Gauss and Hermite's, with three points.
/// </summary>
/// <param name="Offset">The line's value at zero.</param>
/// <param name="Slope">Its slope.</param>
/// <param name="Scatter">The noise's deviation, with a sign. Like the others, it is linear in the function.</param>
internal readonly record struct Cubature(double Offset, double Slope, double Scatter)
{
    /// <summary>From the function's values at the belief's mean, and a reach below and above it.</summary>
    public static Cubature Of(Belief belief, double below, double middle, double above)
    {
        double slope = (above - below) / (2 * belief.Reach), bend = below + above - (2 * middle);
        return new(middle + (bend / 6) - (slope * belief.Mean), slope, bend / Math.Sqrt(18));
    }
}
