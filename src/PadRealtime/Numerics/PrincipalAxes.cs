using MathNet.Numerics.Providers.LinearAlgebra;

namespace PadRealtime.Numerics;

/// <summary>The principal components of a covariance, by MathNet's symmetric eigendecomposition.</summary>
internal static class PrincipalAxes
{
    /// <summary>Unit directions with their variances, the greatest first.</summary>
    public static (double Variance, double[] Direction)[] Of(double[][] covariance)
    {
        int order = covariance.Length;
        (double[] columns, Complex[] values) = (new double[order * order], new Complex[order]);
        double[] matrix = [.. covariance.SelectMany(row => row)], diagonal = new double[order * order];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, order, matrix, columns, values, diagonal);
        return [.. columns.Chunk(order).Select((axis, k) => (Math.Max(0, values[k].Real), Upright(axis))).Reverse()];
    }

    /// <summary>A direction's sign is arbitrary, so its largest entry is made positive.</summary>
    private static double[] Upright(double[] direction) =>
        direction.MaxBy(Math.Abs) < 0 ? [.. direction.Select(value => -value)] : direction;
}
