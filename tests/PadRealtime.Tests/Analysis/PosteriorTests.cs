using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Analysis;
using PadRealtime.Analysis.White;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Analysis;

/// <summary>The posterior against finite differences, and against dense algebra on the thesis's equations.</summary>
public class PosteriorTests
{
    private const int Length = 150;
    private const double Timescale = 9.3, Noise = 0.3;

    private static readonly DemodulationParameters Parameters = new(Timescale, 0.4, 2.25, 1.7);

    /// <summary>At 1,000 Hz, so that a millisecond is a sample, and with a gap.</summary>
    private static readonly Sound Sound = new(
        White(Length, 1).Times(Envelope(Length, Timescale, 2)).Times(Make(Length, i => i / 20 == 3 ? double.NaN : 150)),
        new(1000, 1));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheJointsGradientMatchesFiniteDifferences(bool isSoftplus)
    {
        var cells = Cells.Measure(Sound, 2, 0.7);
        EnvelopeLink link = isSoftplus ? EnvelopeLink.Softplus : EnvelopeLink.Exponential;
        var likelihood = new CellLikelihood(cells, link, Parameters, Noise);
        var prior = new CirculantPrior(cells.Length, Timescale / 2);
        Objective joint = prior.Joint(cells.Length, likelihood.Cost);
        double[] point = [.. White(prior.Weights, 3, 0.5)], gradient = new double[prior.Weights];
        joint(point, gradient);
        for (int i = 0; i < point.Length; i++)
        {
            double slope = (Moved(i, 0.01) - Moved(i, -0.01)) / 0.02;
            Assert.Equal(slope, gradient[i], 0.01 + (1e-3 * Math.Abs(slope)));
        }

        double Moved(int i, double step) => joint([.. point[..i], point[i] + step, .. point[(i + 1)..]], [.. gradient]);
    }

    [Fact]
    public void TheRingHasTheKernelAndWhiteningUndoesIt()
    {
        var prior = new CirculantPrior(Length, Timescale);
        double[] covariance = new double[Length], weights = new double[prior.Weights], ring = new double[prior.Size];
        prior.PullBack([1], weights);
        prior.Synthesise(weights, covariance);
        Assert.All(covariance, (value, lag) => Assert.Equal(Kernel(true, lag), value, 1e-5));

        prior.Synthesise(weights, ring);
        Assert.All(prior.Whiten(ring), (weight, i) => Assert.Equal(weights[i], weight, 1e-3));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheModeVariancesAndEvidenceMatchADenseSolve(bool isSmooth)
    {
        WhitePad model = isSmooth ? WhitePad.Smooth : WhitePad.Simple;
        WhiteFit fit = model.Infer(Sound, Parameters, Noise, default);
        var likelihood = new CellLikelihood(Cells.Measure(Sound, 1, 1), model.Link, Parameters, Noise);
        double evidence = new LaplacePosterior(model.Prior(Timescale), likelihood, default).LogEvidence;

        // Fisher scoring on z = K α, with eq. 3.63 written out afresh and differentiated numerically.
        Matrix<double> kernel = Matrix<double>.Build.Dense(Length, Length, (i, j) => Kernel(isSmooth, i - j));
        Matrix<double> spread = kernel;
        Vector<double> alpha = Vector<double>.Build.Dense(Length), z = alpha;
        for (int step = 0; step < 60; step++)
        {
            Vector<double> slope = z.MapIndexed((i, v) => (Cost(i, v - 1e-5) - Cost(i, v + 1e-5)) / 2e-5);
            spread = kernel.MapIndexed((i, j, covariance) => (i == j ? 1 : 0) + (Fisher(i) * covariance));
            alpha += 0.3 * spread.Solve(slope - alpha);
            z = kernel * alpha;
        }

        Vector<double> variances = (kernel * spread.Inverse()).Diagonal();
        Assert.All(fit.Mode, (value, i) => Assert.Equal(z[i], value, 0.02));
        Assert.All(fit.Variances, (value, i) => Assert.Equal(1, value / variances[i], 0.03));
        double cost = z.Select((v, i) => Cost(i, v)).Sum() + (0.5 * alpha * z);
        Assert.Equal(-cost - (0.5 * Math.Log(spread.Determinant())), evidence, 0.05);

        double Power(double v) =>
            Noise + (1.7 * Math.Pow(isSmooth ? Math.Log(1 + Math.Exp(0.4 + (1.5 * v))) : Math.Exp(0.4 + (1.5 * v)), 2));

        double Cost(int i, double v) => Sound.Samples[i] is var y && float.IsNaN(y)
            ? 0
            : 0.5 * ((y * y / Power(v)) - 1 - Math.Log(y * y / Power(v)));

        double Fisher(int i) => float.IsNaN(Sound.Samples[i])
            ? 0
            : 0.5 * Math.Pow(Math.Log(Power(z[i] + 1e-5) / Power(z[i] - 1e-5)) / 2e-5, 2);
    }

    private static double Kernel(bool isSmooth, int lag) =>
        Math.Exp(isSmooth ? -0.5 * Math.Pow(lag / Timescale, 2) : -Math.Abs(lag) / Timescale);
}
