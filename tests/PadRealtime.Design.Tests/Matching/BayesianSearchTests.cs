using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Design.Matching;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Tests.Matching;

public sealed class BayesianSearchTests
{
    private static readonly double[][] Points =
        [.. Enumerable.Range(0, 25).Select(i => BayesianSearch.RandomPoint(2, new CounterRandom(1)[i]))];

    /// <summary>The second dimension does not matter.</summary>
    private static readonly double[] Values =
        [.. Points.Select((point, i) => Math.Sin(9 * point[0]) + (0.1 * new CounterRandom(2)[i].Gaussian))];

    private static readonly double[] Logs = [Math.Log(1.3), Math.Log(0.2), Math.Log(0.3), Math.Log(0.7)];

    [Fact]
    public void TheProcessAgreesWithADenseSolve()
    {
        static double Kernel(double[] a, double[] b) =>
            1.69 * Math.Exp(-(Math.Pow((a[0] - b[0]) / 0.3, 2) + Math.Pow((a[1] - b[1]) / 0.7, 2)) / 2);
        Matrix<double> covariance =
            CreateMatrix.Dense(25, 25, (i, j) => Kernel(Points[i], Points[j]) + (i == j ? 0.04 : 0));
        double[] place = [0.4, 0.9];
        var cross = CreateVector.Dense(25, i => Kernel(Points[i], place));
        var values = CreateVector.Dense(Values);

        var process = new GaussianProcess(Points, Values, Logs);

        Assert.Equal(cross * covariance.Solve(values), process.Predict(place).Mean, 1e-9);
        Assert.Equal(1.69 - (cross * covariance.Solve(cross)), process.Predict(place).Variance, 1e-9);
        Assert.Equal(
            ((values * covariance.Solve(values)) + Math.Log((Math.Tau * covariance).Determinant())) / 2,
            process.Cost,
            1e-8);
    }

    [Fact]
    public void TheGradientAgreesWithFiniteDifferences()
    {
        static double Cost(int moved, double step) =>
            new GaussianProcess(Points, Values, [.. Logs.Select((x, i) => i == moved ? x + step : x)]).Cost;

        Assert.All(
            new GaussianProcess(Points, Values, Logs).CostGradient(),
            (slope, i) => Assert.Equal((Cost(i, 1e-5) - Cost(i, -1e-5)) / 2e-5, slope, 1e-5));
    }

    [Fact]
    public void AFitFindsTheNoiseAndTheDimensionThatMatters()
    {
        double[] fitted = Array.ConvertAll(GaussianProcess.Fit(Points, Values).Hyperparameters, Math.Exp);

        Assert.InRange(fitted[1], 0.05, 0.2);
        Assert.InRange(fitted[3] / fitted[2], 8, 1000);
    }

    [Theory]
    [InlineData(0.5, 0.04)]
    [InlineData(1.7, 0.25)]
    public void ExpectedImprovementIsItsIntegral(double mean, double variance) => Assert.Equal(
        Enumerable.Range(0, 5000).Select(i => i / 1000.0)
            .Sum(gain => gain * Normal.PDF(mean, Math.Sqrt(variance), 1 - gain) / 1000),
        BayesianSearch.ExpectedImprovement(1, mean, variance),
        1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheMinimumOfBraninsFunctionIsFound(ulong seed)
    {
        static double Branin(double x, double y) =>
            Math.Pow(y - (5.1 * x * x / (Math.Tau * Math.Tau)) + (5 * x / Math.PI) - 6, 2)
            + (10 * (1 - (1 / (8 * Math.PI))) * Math.Cos(x)) + 10;

        List<Trial> trials =
            BayesianSearch.Minimise(p => Branin((15 * p[0]) - 5, 15 * p[1]), [0, 0], 45, new CounterRandom(seed));

        Assert.Equal(45, trials.Count);
        Assert.Equal(0.397887, trials.Min(trial => trial.Value), 0.05);
    }

    [Fact]
    public void ASharpMinimumIsFoundThroughRoughness() => Assert.All(Enumerable.Range(0, 8), i =>
    {
        double truth = 0.1 + (0.8 * new CounterRandom(3)[i].Uniform);
        double Valley(double[] p) => Math.Abs(p[0] - truth) + (0.005 * Math.Sin(1e4 * p[0]));

        List<Trial> trials = BayesianSearch.Minimise(Valley, [0.5], 24, new CounterRandom(4)[i]);

        Assert.Equal(truth, trials.MinBy(trial => trial.Value)!.Point[0], 0.01);
    });

    [Fact]
    public void AFlatFunctionIsSearchedWithinTheCube() => Assert.All(
        BayesianSearch.Minimise(_ => 1, [0.5, 0.5], 12, new CounterRandom(1)).SelectMany(trial => trial.Point),
        x => Assert.InRange(x, 0, 1));

    [Fact]
    public void CancellingStopsAtTheNextEvaluation()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        double Cancel(double[] point)
        {
            source.Cancel();
            return ++calls;
        }

        Assert.Throws<OperationCanceledException>(
            () => BayesianSearch.Minimise(
                Cancel, [0], 10, new CounterRandom(1), new ProgressScope(null, source.Token)));
        Assert.Equal(1, calls);
    }
}
