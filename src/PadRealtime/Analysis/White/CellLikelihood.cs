using PadRealtime.Numerics;

namespace PadRealtime.Analysis.White;

/// <summary>
/// The negative log-likelihood of cells (Turner 2010, eq. 3.63), as a function of the standardised transformed
/// envelope z = (x − mean) / deviation.
/// </summary>
internal sealed class CellLikelihood(
    Cells cells, EnvelopeLink link, DemodulationParameters parameters, double noisePower)
{
    private readonly double _deviation = Math.Sqrt(parameters.Variance);

    public Cells Cells => cells;

    /// <summary>Each cell's expected curvature at the last <see cref="Cost"/>. It is never negative.</summary>
    public double[] Information { get; } = new double[cells.Length];

    /// <summary>The curvature for Newton's method to use there: see <see cref="Envelopes.Evidence.Secant"/>.</summary>
    public double[] Secant { get; } = new double[cells.Length];

    public double Cost(ReadOnlySpan<double> z, Span<double> gradient)
    {
        double cost = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double envelope = link.Apply(parameters.Mean + (_deviation * z[i]), out double logSlope);
            double signal = parameters.CarrierVariance * envelope * envelope, expected = signal + noisePower;
            double ratio = cells.Power[i] / expected, slope = _deviation * logSlope * signal / expected;
            double count = cells.Count[i];

            // Measured from a perfect fit, which keeps the sum small at any level of sound.
            cost += 0.5 * count * (ratio - 1 - Math.Log(ratio));
            gradient[i] = count * slope * (1 - ratio);
            Information[i] = 2 * count * slope * slope;
            Secant[i] = Information[i] * 0.5 * (1 + ratio);
        }

        return cost;
    }

    /// <summary>A first guess at z by squaring and low-passing (3.2.3.1), over a few cells on either side.</summary>
    public double[] Guess(int reach)
    {
        double[] z = new double[cells.Length];
        for (int i = 0; i < z.Length; i++)
        {
            (double energy, double count) = (0, 0);
            for (int j = Math.Max(0, i - reach); j <= Math.Min(z.Length - 1, i + reach); j++)
            {
                (energy, count) = (energy + (cells.Count[j] * cells.Power[j]), count + cells.Count[j]);
            }

            if (count > 0 && _deviation > 0)
            {
                double signal = Math.Max((energy / count) - noisePower, 0.1 * energy / count);
                z[i] = (link.Invert(Math.Sqrt(signal / parameters.CarrierVariance)) - parameters.Mean) / _deviation;
            }
        }

        return z;
    }
}
