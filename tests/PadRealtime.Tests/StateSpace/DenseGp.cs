using MathNet.Numerics.LinearAlgebra;

namespace PadRealtime.Tests.StateSpace;

/// <summary>
/// Gaussian-process regression by dense, double-precision linear algebra: the truth for the smoothers.
/// </summary>
internal static class DenseGp
{
    public static Matrix<double> Matern52(int size, double lengthScale) => Matrix<double>.Build
        .Dense(size, size, (i, j) => Math.Sqrt(5) * Math.Abs(i - j) / lengthScale)
        .Map(r => (1 + r + (r * r / 3)) * Math.Exp(-r));

    /// <summary>
    /// The posterior of a zero-mean process, given each observation's precision and its precision times its value.
    /// </summary>
    public static (Vector<double> Mean, Matrix<double> Covariance) Posterior(
        Matrix<double> kernel, double[] precisions, double[] weightedValues)
    {
        // (K⁻¹ + W)⁻¹ = (I + K W)⁻¹ K, which never inverts the ill-conditioned kernel.
        Matrix<double> scaled = kernel * Matrix<double>.Build.DiagonalOfDiagonalArray(precisions);
        Matrix<double> covariance = (Matrix<double>.Build.DenseIdentity(kernel.RowCount) + scaled).LU().Solve(kernel);
        return (covariance * Vector<double>.Build.DenseOfArray(weightedValues), covariance);
    }
}
