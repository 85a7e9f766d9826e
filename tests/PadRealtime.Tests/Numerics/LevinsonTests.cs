using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public sealed class LevinsonTests
{
    private const int Largest = 40;

    /// <summary>One instance takes every size, largest first, so that whatever a call leaves behind is met.</summary>
    [Fact]
    public void SolutionsAndFiltersOfEverySizeMatchADenseSolve()
    {
        var levinson = new Levinson(Largest);
        for (int size = Largest; size > 0; size--)
        {
            double[] column = [.. Enumerable.Range(0, size).Select(lag => Math.Pow(0.9, lag) * Math.Cos(lag))];
            double[] y = [.. White(size, seed: size).Select(x => (double)x)], x = new double[size];
            Matrix<double> inverse =
                Matrix<double>.Build.Dense(size, size, (i, j) => column[Math.Abs(i - j)]).Inverse();

            levinson.Solve(column, y, x);
            Assert.Equal(inverse * Vector<double>.Build.Dense(y), x, Agree);
            Assert.Equal(inverse.Column(0) / inverse[0, 0], levinson.Whiten(column).ToArray(), Agree);
            Assert.Equal(1 / inverse[0, 0], levinson.Error, 1e-10);
        }
    }

    [Fact]
    public void AMatrixThatIsNotPositiveDefiniteGivesTheLastSoundFilter()
    {
        var levinson = new Levinson(Largest);
        levinson.Whiten([1, 0.3, 0.2, 0.1, 0.2, 0.3]);
        Assert.Equal([1, -2.0 / 3, 1.0 / 3, 0, 0, 0], levinson.Whiten([1, 0.5, 0, 5, 0, 0]).ToArray(), Agree);
    }

    private static bool Agree(double a, double b) => Math.Abs(a - b) < 1e-10;
}
