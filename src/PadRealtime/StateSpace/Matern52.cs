namespace PadRealtime.StateSpace;

/// <summary>
/// One step of a unit-variance Matérn-5/2 process, exactly. The process is white noise through three equal one-pole
/// filters, and the state is their outputs, last first: so state 0 is the process and the transition is triangular.
/// </summary>
internal readonly struct Matern52
{
    /// <summary>The power of the white noise that gives the process unit variance.</summary>
    private const double Drive = 16.0 / 3;

    /// <param name="lengthScale">The kernel's length-scale, in steps.</param>
    public Matern52(double lengthScale)
    {
        double x = Math.Sqrt(5) / lengthScale;
        double decay = Math.Exp(-x);
        (A0, A1, A2) = ((float)decay, (float)(decay * x), (float)(decay * x * x / 2));
        Q00 = (float)(Drive * Moment(4, x) / 4);
        Q01 = (float)(Drive * Moment(3, x) / 2);
        Q02 = (float)(Drive * Moment(2, x) / 2);
        Q11 = (float)(Drive * Moment(2, x));
        Q12 = (float)(Drive * Moment(1, x));
        Q22 = (float)(Drive * Moment(0, x));
    }

    /// <summary>The transition's diagonal (A0) and its two superdiagonals.</summary>
    public readonly float A0, A1, A2;

    /// <summary>The covariance of the noise that one step adds.</summary>
    public readonly float Q00, Q01, Q02, Q11, Q12, Q22;

    /// <summary>The Matérn process that best stands in for a squared-exponential one of this time-scale.</summary>
    public static Matern52 Matching(double timescale) => new(1.5 * timescale);

    /// <summary>The integral of u^k e^(−2u) from 0 to x, as a series that keeps its precision for tiny x.</summary>
    private static double Moment(int k, double x)
    {
        double term = Math.Pow(x, k + 1) / (k + 1);
        double sum = 0;
        for (int m = k + 2; term > 1e-12 * sum; m++)
        {
            sum += term;
            term *= 2 * x / m;
        }

        return sum * Math.Exp(-2 * x);
    }
}
