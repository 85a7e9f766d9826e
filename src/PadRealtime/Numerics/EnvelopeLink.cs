namespace PadRealtime.Numerics;

/// <summary>The function that makes a Gaussian process positive (Turner 2010, eqs. 3.3 and 3.9).</summary>
internal sealed class EnvelopeLink
{
    public static readonly EnvelopeLink Exponential = new(double.PositiveInfinity), Softplus = new(-20);

    /// <summary>Below this the link is e^x, to within rounding.</summary>
    private readonly double _exponentialBelow;

    private EnvelopeLink(double exponentialBelow) => _exponentialBelow = exponentialBelow;

    public double Apply(double x) => Apply(x, out _);

    /// <param name="x">The transformed envelope.</param>
    /// <param name="logSlope">The slope of the result's logarithm.</param>
    public double Apply(double x, out double logSlope)
    {
        if (x < _exponentialBelow)
        {
            logSlope = 1;
            return Math.Exp(Math.Clamp(x, -100, 100));
        }

        double small = Math.Exp(-Math.Abs(x)), value = Math.Max(x, 0) + Math.Log(1 + small);
        logSlope = (x > 0 ? 1 : small) / ((1 + small) * value);
        return value;
    }

    public double Invert(double value) =>
        Math.Log(value) is var log && log < _exponentialBelow ? log : value + Math.Log(1 - Math.Exp(-value));
}
