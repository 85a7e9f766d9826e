using System.Numerics;
using PadRealtime.Filterbanks;
using static PadRealtime.Tests.Filterbanks.SmallBanks;

namespace PadRealtime.Tests.Filterbanks;

[Trait("Kind", "Vector")]
public sealed class ProbabilisticBankTests
{
    public static TheoryData<bool> BothKinds => [false, true];

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void SmoothingMatchesADenseSolve(bool isPhasor)
    {
        (ProbabilisticBank bank, float[] samples) = (Bank(isPhasor), Holed());
        var dense = new DenseBankOracle(bank, samples);
        (BankAnalysis analysis, double[][] variances) = (bank.Smooth(samples), bank.Variances(samples));

        Assert.Equal(dense.LogLikelihood, analysis.LogLikelihood, 1e-8);
        for (int t = 0; t < samples.Length; t++)
        {
            Assert.Equal(Enumerable.Range(0, Bands.Length).Sum(d => dense.Mean(d, t)), analysis.Signal()[t], 1e-9);
            for (int d = 0; d < Bands.Length; d++)
            {
                Assert.Equal(dense.Mean(d, t), analysis.Band(d)[t], 1e-9);
                Assert.Equal(dense.Covariance(d, t, d, t), variances[d][t], 1e-9);
            }
        }
    }

    [Fact]
    public void TheStftIsThePhasorInATurningFrame()
    {
        var dense = new DenseBankOracle(Bank(true), Holed());
        BankAnalysis analysis = Bank(true).Smooth(Holed());
        for (int t = 0; t < Holed().Length; t++)
        {
            var phasor = new Complex(dense.Mean(2, t), dense.ImaginaryMean(2, t));
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * Bands[2].Centre * t / Rate);
            Assert.Equal(0, Complex.Abs((analysis.Stft(2)[t] * turn) - phasor), 1e-9);
            Assert.Equal(phasor.Magnitude, analysis.Spectrogram(2)[t], 1e-9);
        }
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 7)]
    [InlineData(true, 12)]
    public void FixedLagSmoothingMatchesADenseSolveOfWhatItHasSeen(bool isPhasor, int lag)
    {
        (ProbabilisticBank bank, float[] samples) = (Bank(isPhasor), Holed()[1..]);
        var smoother = new BankSmoother(bank, lag);
        double[] bands = new double[Bands.Length];
        for (int t = 0; t < samples.Length; t++)
        {
            smoother.Next(samples[t], bands);
            var dense = new DenseBankOracle(bank, samples[..(t + 1)]);
            Assert.All(bands, (mean, d) => Assert.Equal(t < lag ? 0 : dense.Mean(d, t - lag), mean, 1e-9));
        }

        Assert.Equal(0, Allocation.During(() => smoother.Next(0.5f, bands)));
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void DrawsHaveThePosteriorsMoments(bool isPhasor)
    {
        const int Draws = 1500;
        (ProbabilisticBank bank, float[] samples) = (Bank(isPhasor), Holed(32));
        var dense = new DenseBankOracle(bank, samples);
        BankAnalysis[] draws = [.. Enumerable.Range(0, Draws).Select(seed => bank.Sample(samples, seed * 7919))];
        (int Band, int Time)[] places = [(0, 0), (0, 10), (1, 10), (1, 23), (1, 24), (2, 25), (3, 12), (4, 31)];
        double[] Errors(int d, int t) => [.. draws.Select(draw => draw.Band(d)[t] - dense.Mean(d, t))];

        foreach ((int d, int t) in places)
        {
            (double[] errors, double variance) = (Errors(d, t), dense.Covariance(d, t, d, t));
            Assert.Equal(0, errors.Average(), 4 * Math.Sqrt(variance / Draws));
            foreach ((int e, int s) in places)
            {
                double tolerance = 4 * Math.Sqrt(2 * variance * dense.Covariance(e, s, e, s) / Draws);
                double covariance = errors.Zip(Errors(e, s), (a, b) => a * b).Average();
                Assert.Equal(dense.Covariance(d, t, e, s), covariance, tolerance);
            }
        }
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void TheSpectrumIsTheTransformOfTheCovariance(bool isPhasor)
    {
        var dense = new DenseBankOracle(Bank(isPhasor), Holed());
        var band = new Resonator(isPhasor, Math.Tau * 700 / Rate, Math.Exp(-Math.PI * 150 / Rate), 0.5);
        foreach (double frequency in (double[])[0, 0.5, 0.56, 2, Math.PI])
        {
            double sum = Enumerable.Range(-600, 1201).Sum(lag => dense.Prior(1, lag) * Math.Cos(frequency * lag));
            Assert.Equal(sum, band.SpectrumAt(Math.SinCos(frequency)).Power, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void TheFitsGradientMatchesFiniteDifferences(bool isPhasor)
    {
        var fit = new SpectrumFit([new(isPhasor, 1, 0.9, 1), new(isPhasor, 2, 0.9, 1)], 0.01, White(512, seed: 2));

        AssertGradient(fit.Cost, [-1, -2.5, 0.3, 0.8, -1, -0.5]);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void FittingRecoversTheBankThatMadeASound(bool isPhasor)
    {
        BankBand[] truth = [new(600, 80, 1), new(2200, 200, 0.2)];
        float[] sound = [.. Bank(isPhasor, truth, 1e-6).Sample(Missing(4 * Rate), 3).Signal().Select(x => (float)x)];

        ProbabilisticBank fitted = Bank(isPhasor, [new(900, 400, 9), new(2000, 400, 9)], 1e-6).Fit(sound);

        foreach ((BankBand expected, BankBand found) in truth.Zip(fitted.Bands.OrderBy(band => band.Centre)))
        {
            Assert.Equal(expected.Centre, found.Centre, 8.0);
            Assert.Equal(1, found.Bandwidth / expected.Bandwidth, 0.15);
            Assert.Equal(1, found.Variance / expected.Variance, 0.15);
        }
    }

    [Fact]
    public void SilenceAndMissingSoundCanBeLearntFrom()
    {
        foreach (float[] samples in (float[][])[new float[1000], Missing(1000)])
        {
            var model = ModulatedBank.Learn(Bank(false).Fit(samples), samples, modulators: 2);
            Assert.All(model.Infer(samples, steps: 3).Carriers.Signal(), x => Assert.Equal(0, x));
        }
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Action[] calls =
        [
            () => Bank(true, []),
            () => ProbabilisticBank.Phasors(Rate, Enumerable.Repeat(Bands[0], int.MaxValue), 1),
            () => ProbabilisticBank.Phasors(0, Bands, 1),
            () => Bank(true, [new(4001, 10, 1)]),
            () => Bank(true, [new(100, 0, 1)]),
            () => Bank(true, [new(100, 10, double.NaN)]),
            () => Bank(true, noise: 0),
            () => Bank(true).Smooth([]),
            () => Bank(true).Sample(new float[4_000_000], 0),
            () => Bank(true).Fit(new float[63]),
            () => Bank(true).Smooth(Holed()).Band(5),
            () => _ = new BankSmoother(Bank(true), -1),
            () => new BankSmoother(Bank(true), 1).Next(0, new double[4]),
            () => _ = new Modulator(double.NaN, [1]),
            () => _ = new ModulatedBank(Bank(true), new double[5], [new(10, [1])]),
            () => ModulatedBank.Learn(Bank(true), new float[Rate], 6),
        ];

        Assert.All(calls, call => Assert.ThrowsAny<ArgumentException>(call));
        Assert.Throws<InvalidOperationException>(() => Bank(false).Smooth(Holed()).Stft(0));
    }
}
