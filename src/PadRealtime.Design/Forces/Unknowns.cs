using MathNet.Numerics.LinearAlgebra;

namespace PadRealtime.Design.Forces;

/// <summary>A few of the model's values, as a function of free coordinates that keeps them within bounds.</summary>
internal sealed class Unknowns(double[] start, Func<double[], double[]> map)
{
    public double[] Free { get; private set; } = start;

    public double[] Values { get; private set; } = map(start);

    /// <summary>The slope of the log marginal likelihood in each value, which the smoother writes.</summary>
    public double[] Slopes { get; } = new double[map(start).Length];

    public void MoveTo(double[] free) => (Free, Values) = (free, map(free));

    /// <summary>The slope of each value, by row, in each free coordinate, by column.</summary>
    public Matrix<double> Jacobian()
    {
        const double Nudge = 1e-5;
        return Matrix<double>.Build.DenseOfColumnArrays(
            Free.Select((_, i) => Nudged(i, Nudge).Zip(Nudged(i, -Nudge), (a, b) => (a - b) / (2 * Nudge)).ToArray()));

        double[] Nudged(int index, double by) => map([.. Free.Select((value, i) => i == index ? value + by : value)]);
    }
}
