using PadRealtime.Envelopes.GpPad;

namespace PadRealtime.Analysis.White;

/// <summary>
/// A process of unit variance in which each cell is a sum of a few neighbouring weights, and the weights are an AR(1)
/// process. The posterior's Hessian is then banded, so its determinant and variances take linear time.
/// </summary>
/// <param name="Heights">For each cell between one weight and the next, what the weights that reach it count.</param>
/// <param name="Correlation">Between successive weights.</param>
internal sealed record BandedPrior(double[][] Heights, double Correlation)
{
    /// <summary>The cells from one weight to the next.</summary>
    public int Spacing => Heights.Length;

    /// <summary>How many weights reach a cell.</summary>
    public int Reach => Heights[0].Length;

    /// <summary>S-PAD's prior (Turner 2010, eq. 3.2). The time-scale is in cells.</summary>
    public static BandedPrior Autoregressive(double timescale) => new([[1, 0]], Math.Exp(-1 / timescale));

    /// <summary>GP-PAD's prior (eq. 3.12) as <see cref="Bumps"/> a whole number of cells apart.</summary>
    public static BandedPrior SquaredExponential(double timescale)
    {
        int spacing = Math.Max(1, (int)(Bumps.Spacing * timescale));
        double step = spacing / timescale, height = Math.Sqrt(step / Math.Sqrt(Math.PI / 2));
        int reach = (int)Math.Ceiling(Bumps.Reach * Bumps.Spacing / step);
        double[][] heights = [.. Enumerable.Range(0, spacing).Select(_ => new double[reach])];
        for (int cell = 0; cell < spacing; cell++)
        {
            for (int j = 0; j < reach; j++)
            {
                double distance = step * (j + 1 - (reach / 2.0) - ((cell + 0.5) / spacing));
                heights[cell][j] = height * Math.Exp(-distance * distance);
            }
        }

        return new BandedPrior(heights, 0);
    }

    /// <summary>The outer product of each cell's heights, laid out as rows of a <see cref="SymmetricBand"/>.</summary>
    public double[][] Products(double offDiagonalFactor) => Array.ConvertAll(Heights, heights =>
    {
        double[] products = new double[Reach * Reach];
        for (int i = 0; i < Reach; i++)
        {
            for (int j = i; j < Reach; j++)
            {
                products[(i * Reach) + j - i] = heights[i] * heights[j] * (i == j ? 1 : offDiagonalFactor);
            }
        }

        return products;
    });

    /// <summary>The weights' negative log-density, but for its constant.</summary>
    public double Cost(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 1; i < weights.Length; i++)
        {
            double innovation = weights[i] - (Correlation * weights[i - 1]);
            sum += innovation * innovation;
        }

        return 0.5 * ((weights[0] * weights[0]) + (sum / (1 - (Correlation * Correlation))));
    }

    /// <summary>Adds the precision matrix, and returns the logarithm of its determinant.</summary>
    public double AddPrecision(SymmetricBand matrix, int weights)
    {
        double precision = 1 / (1 - (Correlation * Correlation));
        matrix.Rows(0)[0] += 1;
        for (int i = 1; i < weights; i++)
        {
            matrix.Rows(i - 1)[0] += precision * Correlation * Correlation;
            matrix.Rows(i - 1)[1] -= precision * Correlation;
            matrix.Rows(i)[0] += precision;
        }

        return (weights - 1) * Math.Log(precision);
    }
}
