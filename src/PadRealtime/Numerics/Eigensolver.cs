using MathNet.Numerics.Providers.LinearAlgebra;

namespace PadRealtime.Numerics;

/// <summary>MathNet's decomposition of symmetric matrices, in arrays that are used again.</summary>
internal sealed class Eigensolver
{
    private readonly Dictionary<int, (double[] Input, double[] Columns, Complex[] Values, double[] Spare)> _arrays = [];

    /// <summary>A covariance's unit directions with their variances, the greatest first.</summary>
    public static (double Variance, double[] Direction)[] PrincipalAxes(double[][] covariance)
    {
        double[] values = new Eigensolver().Solve(
            [.. covariance.SelectMany(row => row)], covariance.Length, covariance.Length, out double[] columns);
        return [.. columns.Chunk(values.Length).Select((axis, k) => (Math.Max(0, values[k]), Upright(axis))).Reverse()];
    }

    /// <summary>The eigenvalues in rising order. Their vectors follow one another, until the next call.</summary>
    public double[] Solve(ReadOnlySpan<double> matrix, int order, int stride, out double[] vectors)
    {
        int size = order * order;
        (double[] input, vectors, Complex[] values, double[] scratch) = _arrays.TryGetValue(order, out var kept)
            ? kept
            : _arrays[order] = (new double[size], new double[size], new Complex[order], new double[size]);
        for (int i = 0; i < size; i++)
        {
            input[i] = matrix[(i / order * stride) + (i % order)];
        }

        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, order, input, vectors, values, scratch);
        return [.. values.Select(value => value.Real)];
    }

    /// <summary>A direction's sign is arbitrary, so its largest entry is made positive.</summary>
    private static double[] Upright(double[] direction) =>
        direction.MaxBy(Math.Abs) < 0 ? [.. direction.Select(value => -value)] : direction;
}
