using MathNet.Numerics.Statistics;
using PadRealtime.Analysis;
using PadRealtime.Analysis.Cascades;
using PadRealtime.Engine;

namespace PadRealtime.Tests.Analysis;

/// <summary>Cascades drawn from the model, and sounds that are nothing like one.</summary>
public class CascadeTests
{
    private const int Rate = 8000, Length = 20 * Rate;

    private static readonly StreamFormat Mono = new(Rate, 1);
    private static readonly float[] Fast = Modulator(10, 1), Slow = Modulator(400, 2);

    [Theory]
    [InlineData]
    [InlineData(10.0)]
    [InlineData(300.0)]
    [InlineData(10.0, 500.0)]
    [InlineData(7.0, 70.0, 700.0)]
    public void TheLevelsAndTheirTimescalesAreFound(params double[] timescalesMs)
    {
        float[][] truths = [.. timescalesMs.Select((timescale, level) => Modulator(timescale, 7 + level))];
        float[] envelope = truths.Aggregate(Make(Length, _ => 0.02), Signals.Times);
        Cascade cascade = new Cascader().Demodulate(envelope.Times(White(Length, 3)), Mono);

        Assert.Equal(truths.Length, cascade.Modulators.Count);
        float[] error = Make(Length, i => cascade.Envelope.AtFrame(i).Envelope - envelope[i]);
        Assert.InRange(error.Rms() / envelope.Rms(), 0, 0.1);
        foreach ((int level, EnvelopeEstimate modulator) in cascade.Modulators.Index())
        {
            Assert.InRange(modulator.Parameters!.TimescaleMs / timescalesMs[level], 0.7, 1.4);
            Assert.InRange(Match(truths[level], modulator), truths.Length < 3 ? 0.9 : 0.65, 1);
            Assert.Equal(1, modulator.ToArray().Average(), 0.01);
        }
    }

    [Fact]
    public void GapsAndAColouredCarrierAddNoLevel()
    {
        float[] gaps = Make(Length, i => i % 9000 < 400 ? double.NaN : 1);
        float[] carrier = BandNoise(Length, 1500, 1500, Rate, 3).Times(gaps);
        Cascade cascade = new Cascader().Demodulate(Fast.Times(Slow).Times(carrier), Mono);
        Assert.Equal(2, cascade.Modulators.Count);
        Assert.InRange(Match(Fast, cascade.Modulators[0]), 0.85, 1);
        Assert.InRange(Match(Slow, cascade.Modulators[1]), 0.85, 1);
    }

    [Fact]
    public void SteadySoundsHaveNoLevels()
    {
        (float[], double)[] cases =
            [(new float[Rate], 0), (Make(Rate, _ => 0.3), 0), (Tone(Rate, 440, Rate), 1), (Buzz(Rate, 110, Rate), 1)];
        foreach ((float[] sound, double rms) in cases)
        {
            Cascade cascade = new Cascader().Demodulate(sound, Mono);
            Assert.Empty(cascade.Modulators);
            Assert.Equal(rms, cascade.Envelope.At(0.5).Envelope, 0.02);
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(Cascader.MostLevels)]
    public void AnySoundGivesFinitePositiveModulators(int? levels)
    {
        float[][] sounds =
            [White(700, 1, 1e-20), Tone(Rate, 400, Rate), Chaos(Rate, 1), Chaos(Rate, 2), Chaos(Rate, 3)];
        foreach (float[] sound in sounds)
        {
            Cascade cascade = new Cascader { Levels = levels }.Demodulate(sound, Mono);
            Assert.Equal(levels ?? cascade.Modulators.Count, cascade.Modulators.Count);
            Assert.All([cascade.Envelope, .. cascade.Modulators], estimate =>
                Assert.All(estimate.ToArray(), value => Assert.InRange(value, 0, 1e30)));
        }
    }

    [Fact]
    public void LimitsAreNamed()
    {
        static string Refusal(Cascader cascader, int frames) =>
            Assert.Throws<ArgumentException>(() => cascader.Demodulate(White(frames, 1), Mono)).Message;
        Assert.Contains("at least 80 ms", Refusal(new(), 100));
        Assert.Contains("at most 60 s", Refusal(new() { ShortestTimescaleMs = 0.5 }, 61 * Rate));
        Assert.Contains("1 to 6 levels", Refusal(new() { Levels = 0 }, Rate));
    }

    [Fact]
    public void TheSpectrumsGradientMatchesFiniteDifferences()
    {
        var spectrum = new LevelSpectrum(Cells.Measure(new Sound(Fast.Times(White(Length, 3)), Mono), 20, 1));
        double[] point = [-3, 0.2, -1.5, -1, 0.5], gradient = new double[5];
        spectrum.Cost(point, gradient);
        for (int k = 0; k < point.Length; k++)
        {
            double CostAt(double move) =>
                spectrum.Cost([.. point.Select((value, i) => i == k ? value + move : value)], new double[5]);
            Assert.Equal(1, (CostAt(1e-5) - CostAt(-1e-5)) / 2e-5 / gradient[k], 1e-4);
        }
    }

    private static float[] Modulator(double timescaleMs, int seed) =>
        [.. SmoothProcess(Length, timescaleMs * Rate / 1000, seed).Select(x => MathF.Log(1 + MathF.Exp(1.5f * x)))];

    private static double Match(float[] truth, EnvelopeEstimate estimate) =>
        Correlation.Pearson(truth.Select(x => (double)x), estimate.ToArray().Select(x => (double)x));
}
