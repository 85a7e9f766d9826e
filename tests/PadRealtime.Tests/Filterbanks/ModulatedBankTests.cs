using MathNet.Numerics.Statistics;
using PadRealtime.Filterbanks;
using static PadRealtime.Tests.Filterbanks.SmallBanks;

namespace PadRealtime.Tests.Filterbanks;

[Trait("Kind", "Vector")]
public sealed class ModulatedBankTests
{
    private static ModulatedBank Model(bool isPhasor) => new(
        Bank(isPhasor), [0.5, -1, 0, 1, -0.3], [new(2, [1, 0.5, -0.5, 0, 2]), new(5, [0, 1, 1, -1, 0.3])]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheGradientMatchesFiniteDifferences(bool isPhasor)
    {
        var posterior = new ModulatorPosterior(Model(isPhasor), Holed());

        AssertGradient(posterior.Cost, [.. White(posterior.Unknowns, seed: 2).Select(x => (double)x)]);
    }

    [Fact]
    public void TheBumpsGiveASquaredExponentialPrior()
    {
        var posterior = new ModulatorPosterior(Model(false), Holed());
        double[][][] bumps = [.. Enumerable.Range(0, posterior.Unknowns).Select(k =>
            posterior.Modulators([.. Enumerable.Range(0, posterior.Unknowns).Select(j => j == k ? 1.0 : 0)]))];
        foreach ((int e, double timescale) in ((int, double)[])[(0, 16), (1, 40)])
        {
            foreach ((int s, int t) in ((int, int)[])[(0, 0), (3, 20), (25, 25), (49, 10), (49, 49)])
            {
                double expected = Math.Exp(-0.5 * Math.Pow((s - t) / timescale, 2));
                Assert.Equal(expected, bumps.Sum(bump => bump[e][s] * bump[e][t]), 1e-6);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CarriersAndLikelihoodMatchADenseSolve(bool isPhasor)
    {
        ModulatedBank model = Model(isPhasor);
        Demodulation result = model.Infer(Holed());
        double[][] modulators = [result.Modulator(0), result.Modulator(1)];
        double Envelope(int d, int t) => Math.Log(1 + Math.Exp(
            model.Offsets[d] + model.Modulators.Select((each, e) => each.Weights[d] * modulators[e][t]).Sum()));
        var dense = new DenseBankOracle(model.Carriers, Holed(), Envelope);

        Assert.Equal(dense.LogLikelihood, result.Carriers.LogLikelihood, 1e-8);
        Assert.True(result.Carriers.LogLikelihood > model.Infer(Holed(), steps: 0).Carriers.LogLikelihood + 1);
        for (int t = 0; t < Holed().Length; t++)
        {
            double sum = Enumerable.Range(0, Bands.Length).Sum(d => Envelope(d, t) * dense.Mean(d, t));
            Assert.Equal(sum, result.Carriers.Signal()[t], 1e-9);
            Assert.Equal(dense.Mean(1, t), result.Carriers.Band(1)[t], 1e-9);
            Assert.Equal(Envelope(1, t), result.Envelope(1)[t], 1e-12);
        }
    }

    [Fact]
    public void SearchesStartAtTheirLevelsAndTheMostProbableIsKept()
    {
        double[] likely = [0.5, -0.25], unlikely = [30, 30];
        foreach (double[][] starts in (double[][][])[[likely, unlikely], [unlikely, likely]])
        {
            Demodulation result = Model(true).InferFrom(starts, Holed(), steps: 0);
            Assert.All(likely, (level, e) => Assert.All(result.Modulator(e), x => Assert.Equal(level, x, 1e-5)));
        }

        Assert.Throws<ArgumentException>("starts", () => Model(true).InferFrom([], Holed()));
        Assert.Throws<ArgumentException>("starts", () => Model(true).InferFrom([[0, double.NaN]], Holed()));
    }

    [Fact]
    public void ASharedModulatorIsLearntAndRecovered()
    {
        const int Length = 2 * Rate;
        ProbabilisticBank bank = Bank(false, [new(600, 300, 1), new(2400, 300, 1)], noise: 1e-4);
        float[] modulator = SmoothProcess(Length, timescale: 0.04 * Rate, seed: 4);
        double[] carriers = bank.Sample(Missing(Length), seed: 5).Signal();
        float[] sound = Make(Length, t => Math.Log(1 + Math.Exp(1.5 * modulator[t])) * carriers[t]);

        var model = ModulatedBank.Learn(bank.Fit(sound), sound, modulators: 1);
        double[] found = model.Infer(sound.AsSpan(0, Rate / 2), steps: 40).Modulator(0);

        Assert.InRange(model.Modulators[0].Timescale, 25, 55);
        Assert.InRange(Math.Abs(Correlation.Pearson(found, modulator[..found.Length].Select(x => (double)x))), 0.97, 1);
    }
}
