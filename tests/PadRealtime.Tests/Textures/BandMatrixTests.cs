using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Numerics;
using PadRealtime.Textures.Learning;

namespace PadRealtime.Tests.Textures;

public class BandMatrixTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(32, 31)]
    public void ItsArithmeticAgreesWithMathNet(int rows, int columns)
    {
        Matrix<double> a = Matrix<double>.Build.Random(rows, columns, 1);
        Matrix<double> b = Matrix<double>.Build.Random(rows, rows, 2);
        AssertEqual((a * a.Transpose()) - b, (Of(a) * Of(a).Transpose()) - Of(b));
        AssertEqual(b + (3 * Matrix<double>.Build.DenseIdentity(rows)), Of(b).Plus(3, BandMatrix.Identity(rows)));
        AssertEqual(b.SubMatrix(0, rows, rows - columns, columns), Of(b).LastColumns(columns));
        Assert.Equal(b.Trace(), Of(b).Trace(), 1e-9);

        var solver = new Eigensolver();
        foreach (Matrix<double> symmetric in new[] { a * a.Transpose(), a.Transpose() * a, b + b.Transpose() })
        {
            AssertEqual(symmetric * symmetric, Of(symmetric).MapEigenvalues(solver, x => x * x));
            double[] values = Of(symmetric).Decompose(solver, out _);
            Assert.Equal(values.Order(), values);
        }
    }

    private static BandMatrix Of(Matrix<double> matrix) =>
        new BandMatrix(matrix.RowCount, matrix.ColumnCount).Map((i, j, _) => matrix[i, j]);

    private static void AssertEqual(Matrix<double> expected, BandMatrix actual) => Assert.InRange(
        (expected - Matrix<double>.Build.Dense(actual.Rows, actual.Columns, (i, j) => actual[i, j])).L1Norm(), 0, 1e-8);
}
