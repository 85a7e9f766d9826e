using PadRealtime.Design.Forces;
using PadRealtime.Threading;
using static PadRealtime.Design.Tests.Forces.Draws;

namespace PadRealtime.Design.Tests.Forces;

public class LatentForcesTests
{
    private static readonly ForceTerms Modal = new(1, Feedback: false, Lag: false);

    private static readonly Func<float[][], int, ProgressScope, ForceFit>[] Methods =
    [
        (envelopes, forces, work) => LatentForces.Fit(envelopes, Rate, forces, new ForceTerms(), work),
        (envelopes, forces, work) => Nmf.Fit(envelopes, Rate, forces, work),
        (envelopes, forces, work) => Nmf.FitTemporal(envelopes, Rate, forces, work),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ItRecoversDampingSensitivityAndTheForce(int seed)
    {
        var random = new Random(seed);
        var truth = new ForceModel(Rate, [], [0], [.. Enumerable.Range(1, 9).Select(
            m => new ForceBand(1, 12 * m, 1, [], [[1 + (3 * random.NextSingle())]]))]);
        float[] force = Force(new(-3, 4, 0.03f), 600, random);
        ForceFit fit = LatentForces.Fit(Amplitudes(truth, [force]).Noisy(0.02, random), Rate, 1, Modal, default);

        // The force's scale is not determined, so sensitivities are compared times its size.
        Assert.All(truth.Bands.Zip(fit.Model.Bands), pair =>
        {
            (ForceBand real, ForceBand found) = pair;
            Assert.InRange(found.Damping / real.Damping, 0.93, 1.07);
            double drive = found.Level * found.Sensitivity[0][0] * fit.Forces[0].Rms();
            Assert.InRange(drive / real.Sensitivity[0][0] / force.Rms(), 0.93, 1.07);
        });
        Assert.InRange(Correlation(force, fit.Forces[0]), 0.99, 1);
        Assert.InRange(fit.Priors[0].LengthScale, 0.02, 0.045);
        Assert.InRange(fit.LogLikelihood - fit.StartingLogLikelihood, 100, double.MaxValue);
    }

    [Fact]
    public void ItRecoversLinearityAndLag()
    {
        var random = new Random(3);
        int[] lags = new ForceTerms().Lags;
        var truth = new ForceModel(Rate, [], lags, [.. Enumerable.Range(0, 4).Select(
            m => new ForceBand(1, 25, 1 - (0.14f * m), [], [[.. lags.Select((_, q) => q == m ? 5f : 0)]]))]);
        float[][] data = Amplitudes(truth, [Force(new(-3, 4, 0.02f), 600, random)]).Noisy(0.01, random);
        ForceFit fit = LatentForces.Fit(data, Rate, 1, new ForceTerms(Feedback: false), default);
        Assert.All(fit.Model.Bands, (band, m) =>
        {
            Assert.Equal(truth.Bands[m].Linearity, band.Linearity, 0.05);
            Assert.InRange(band.Sensitivity[0][m] / band.Sensitivity[0].Sum(), 0.7, 1);
        });
    }

    [Fact]
    public void ItRecoversFeedback()
    {
        var random = new Random(4);
        var truth = new ForceModel(Rate, new ForceTerms().FeedbackDelays, [0], [
            new(1, 200, 1, [0, 150], [[9]]), new(1, 200, 1, [150, 0], [[9]]), new(1, 100, 1, [0, 0], [[9]])]);
        float[][] data = Amplitudes(truth, [Force(new(-3, 4, 0.005f), 600, random)]).Noisy(0.01, random);
        ForceFit fit = LatentForces.Fit(data, Rate, 1, new ForceTerms(1, Lag: false), default);
        Assert.All(truth.Bands.Zip(fit.Model.Bands), pair =>
            Assert.All(pair.First.Feedback.Zip(pair.Second.Feedback), b => Assert.Equal(b.First, b.Second, 15.0)));
    }

    [Fact]
    public void ItSeparatesTwoForcesAndBeatsNmfOnItsOwnData()
    {
        var random = new Random(5);
        var truth = new ForceModel(Rate, [], [0], [.. Enumerable.Range(0, 8).Select(
            m => new ForceBand(1, 15 + (25 * (m % 3)), 1, [], [[m], [7 - m]]))]);
        float[][] forces = [Force(new(-3, 4, 0.02f), 500, random), Force(new(-3, 4, 0.04f), 500, random)];
        float[][] clean = Amplitudes(truth, forces), data = clean.Noisy(0.02, random);
        ForceFit fit = LatentForces.Fit(data, Rate, 2, Modal, default);
        Assert.All(forces, force => Assert.InRange(fit.Forces.Max(found => Correlation(force, found)), 0.98, 1));
        double baseline = Error(clean, Nmf.Fit(data, Rate, 2, default).Reconstruct());
        Assert.InRange(Error(clean, fit.Reconstruct()), 0, baseline / 5);
    }

    [Fact]
    public void ItFollowsAnInstantAttackAnd60DecibelsOfDecay()
    {
        float[][] data = [.. Enumerable.Range(1, 4).Select(
            m => Make(300, k => k < 20 ? 0 : Math.Exp(-0.03 * m * (k - 20)) / m))];
        float[][] found = Methods[0](data, 1, default).Reconstruct();
        Assert.All(data.Zip(found), pair =>
        {
            (float[] real, float[] model) = pair;
            Assert.InRange(model[19] / real[20], 0, 0.01);
            Assert.All(Enumerable.Range(20, 280).Where(k => real[k] > 1e-3 * real[20]),
                k => Assert.InRange(Decibels(model[k] / real[k]), -2, 2));
        });
    }

    /// <summary>After the strike u is far below zero, and its wide posterior must add no force.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void StruckModesWithoutNoiseRingFreely(int modes)
    {
        float[][] data = [.. Enumerable.Range(1, modes).Select(
            m => Make(400, k => Math.Exp(-4.0 * m * k / Rate) * Math.Min(1, (k + 1) / 3.0) / m))];
        ForceFit fit = LatentForces.Fit(data, Rate, 1, Modal, default);
        Assert.InRange(Error(data, fit.Reconstruct()), 0, 0.01);
        Assert.All(fit.Model.Bands, (band, m) =>
            Assert.InRange(band.Damping / Rate / (1 - Math.Exp(-4.0 * (m + 1) / Rate)), 0.95, 1.05));
    }

    [Fact]
    public void TheBaselinesFactoriseAndTheTemporalOneSmooths()
    {
        var random = new Random(6);
        float[] a = Force(new(0, 2, 0.1f), 600, random), b = Force(new(0, 2, 0.1f), 600, random);
        float[][] clean = [.. Enumerable.Range(0, 6).Select(m => Make(600, k => (m * a[k]) + ((5 - m) * b[k])))];
        Assert.InRange(Error(clean, Methods[1](clean, 2, default).Reconstruct()), 0, 0.01);

        float[][] noisy = clean.Noisy(0.2, random);
        double plain = Error(clean, Methods[1](noisy, 2, default).Reconstruct());
        Assert.InRange(Error(clean, Methods[2](noisy, 2, default).Reconstruct()), 0, 0.9 * plain);
    }

    [Fact]
    public void AwkwardEnvelopesGiveModelsThatCanBeStored()
    {
        var random = new Random(7);
        Func<int, int, double>[] shapes =
        [
            (_, _) => 1000, (_, k) => k == 0 ? 1e-9 : 0, (m, k) => m == 0 && k == 23 ? 1 : 0, (m, k) => m * k,
            (_, k) => k / 8 % 2, (_, _) => Math.Exp(-30 * random.NextDouble()),
        ];
        foreach ((int index, Func<int, int, double> shape) in shapes.Index())
        {
            float[][] data = [.. Enumerable.Range(0, index % 2 == 0 ? 7 : 2).Select(m => Make(24, k => shape(m, k)))];
            foreach (ForceFit fit in Methods.Select(method => method(data, 3 - (index % 3), default)))
            {
                Assert.Equivalent(fit.Model, ForceStepperTests.Reload(fit.Model));
                Assert.All(fit.Forces.SelectMany(row => row), g => Assert.InRange(g, 0, ForceModel.LargestForce));
                Assert.InRange(Error(data, fit.Reconstruct()), 0, 1.01);
                Assert.False(fit.LogLikelihood < fit.StartingLogLikelihood);
            }
        }
    }

    [Theory]
    [InlineData(0f, 10, 1, "silent")]
    [InlineData(float.NaN, 10, 1, "between 0 and")]
    [InlineData(-1f, 10, 1, "between 0 and")]
    [InlineData(1f, 3, 1, "4 to 8000 steps")]
    [InlineData(1f, 8001, 1, "4 to 8000 steps")]
    [InlineData(1f, 10, 4, "1 to 3 forces")]
    public void BadInputIsRefusedWithTheReason(float value, int steps, int forces, string reason) =>
        Assert.All(Methods, method => Assert.Contains(
            reason,
            Assert.Throws<ArgumentException>(() => method([Make(steps, _ => value)], forces, default)).Message));

    [Fact]
    public void ProgressRisesAndCancellingStopsIt() => Assert.All(Methods, method =>
    {
        using var cancellation = new CancellationTokenSource();
        List<double> shares = [];
        var progress = new ProgressListener(share =>
        {
            shares.Add(share);
            if (shares.Count == 30 || share > 0.3)
            {
                cancellation.Cancel();
            }
        });
        float[][] data = [.. Enumerable.Range(1, 8).Select(m => Envelope(50, 5, m))];
        Assert.Throws<OperationCanceledException>(
            () => method(data, 3, new ProgressScope(progress, cancellation.Token)));
        Assert.Equal(shares.Order(), shares);
    });
}
