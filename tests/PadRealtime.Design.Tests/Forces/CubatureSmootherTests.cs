using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Design.Forces;

namespace PadRealtime.Design.Tests.Forces;

public class CubatureSmootherTests
{
    private const int Steps = 30, Bands = 3, Forces = 2;

    [Fact]
    public void TheRuleGivesAQuadraticsExactMoments()
    {
        var x = new Belief(1.5, 0.49);
        var square = Cubature.Of(x, Math.Pow(x.Mean - x.Reach, 2), x.Mean * x.Mean, Math.Pow(x.Mean + x.Reach, 2));
        Assert.Equal(2.25 + 0.49, square.Offset + (square.Slope * x.Mean), 1e-12);
        Assert.Equal(3, square.Slope, 1e-12);
        Assert.Equal(2 * 0.49 * 0.49, square.Scatter * square.Scatter, 1e-12);
    }

    /// <summary>With γ = 1, and u far up the softplus, the model is linear and Gaussian.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void InTheLinearCaseItEqualsADenseSolve(bool feedback, bool lag)
    {
        const double Mean = 60;
        (Observations data, ForceUnknowns model, Beliefs guide) = Problem(new(1, feedback, lag), Mean, 0.002);
        Beliefs posterior = guide.Copy();
        double likelihood = new CubatureSmoother(data, model, [2, 0, 1]).Run(guide, posterior, default);

        MatrixBuilder<double> build = Matrix<double>.Build;
        ForcePrior[] priors = model.ToPriors();
        Matrix<double> prior = build.Dense(Forces * Steps, Forces * Steps, (i, j) =>
            i / Steps == j / Steps ? Covariance(priors[i / Steps], Math.Abs(i - j)) : 0);
        Matrix<double> map = build.DenseOfColumns(Enumerable.Range(0, Forces * Steps).Select(i => Draws.Amplitudes(
                model.ToModel([1, 1, 1]),
                [.. Enumerable.Range(0, Forces).Select(r => Make(Steps, k => (r * Steps) + k == i ? 1 : 0))])
            .SelectMany(row => row.Select(x => (double)x))));
        Matrix<double> total = (map * prior * map.Transpose()) + build.DenseDiagonal(Bands * Steps, Bands * Steps,
            i => model.Noises[i / Steps].Values[0] * data.Spread(i / Steps, i % Steps));
        Vector<double> surprise =
            CreateVector.DenseOfEnumerable(data.Values.SelectMany(row => row)) - (map.RowSums() * Mean);
        Matrix<double> gain = prior * map.Transpose() * total.Inverse(), covariance = prior - (gain * map * prior);
        Vector<double> mean = (gain * surprise) + Mean;

        double cost = (surprise * total.Solve(surprise)) + (total * Math.Tau).Cholesky().DeterminantLn;
        Assert.Equal(-cost / 2, likelihood, 2e-3);
        AssertEqual(mean, covariance.Diagonal(), posterior.Latents);
        AssertEqual(map * mean, (map * covariance * map.Transpose()).Diagonal(), posterior.Amplitudes);
    }

    [Fact]
    public void ItsSlopesMatchFiniteDifferences()
    {
        (Observations data, ForceUnknowns model, Beliefs guide) = Problem(new ForceTerms(), 0, 0.05);
        var smoother = new CubatureSmoother(data, model, [0, 1, 2]);
        foreach (Unknowns unknowns in model.Bands.Concat(model.Noises).Concat(model.Priors))
        {
            double[] free = unknowns.Free;
            smoother.Run(guide, guide.Copy(), default);
            Vector<double> slopes = CreateVector.DenseOfArray(unknowns.Slopes) * unknowns.Jacobian();
            for (int i = 0; i < free.Length; i++)
            {
                Assert.Equal((Nudged(i, 1e-5) - Nudged(i, -1e-5)) / 2e-5, slopes[i], 1e-4 * (1 + Math.Abs(slopes[i])));
            }

            unknowns.MoveTo(free);

            double Nudged(int index, double by)
            {
                unknowns.MoveTo([.. free.Select((value, i) => i == index ? value + by : value)]);
                return smoother.Run(guide, guide.Copy(), default);
            }
        }
    }

    /// <summary>The autocovariance of white noise through a double pole, in closed form.</summary>
    private static double Covariance(ForcePrior prior, int lag)
    {
        double pole = Math.Exp(-Math.Sqrt(3) / prior.LengthScale / Draws.Rate), square = pole * pole;
        return prior.Deviation * prior.Deviation * Math.Pow(pole, lag) * (1 + (lag * (1 - square) / (1 + square)));
    }

    private static void AssertEqual(Vector<double> means, Vector<double> variances, Belief[][] beliefs) =>
        Assert.All(beliefs.SelectMany(row => row).ToArray(), (belief, i) =>
        {
            Assert.Equal(means[i], belief.Mean, 1e-5 * Math.Abs(means[i]));
            Assert.Equal(variances[i], belief.Variance, 1e-4 * variances[i]);
        });

    private static (Observations, ForceUnknowns, Beliefs) Problem(ForceTerms terms, double mean, double sensitivity)
    {
        var random = new Random(1);
        var data = new Observations(
            [.. Enumerable.Range(1, Bands).Select(m => Make(Steps, _ => m * (0.5 + random.NextDouble())))],
            Draws.Rate,
            Forces);
        var model = new ForceUnknowns(Draws.Rate, terms);
        for (int m = 1; m <= Bands; m++)
        {
            model.AddBand(0.1 * m, [sensitivity, sensitivity * m / 3]);
            model.Bands[^1].MoveTo([.. model.Bands[^1].Free.Select(value => value + (0.3 * random.NextDouble()))]);
            model.Noises.Add(ForceUnknowns.Noise(0.02 * m));
        }

        model.AddPrior(new((float)mean, 2, 0.01f));
        model.AddPrior(new((float)mean, 3, 0.03f));
        double[] Latent() => [.. Enumerable.Range(0, Steps).Select(_ => mean + random.Gaussian())];
        return (data, model, Beliefs.Near([Latent(), Latent()], data));
    }
}
