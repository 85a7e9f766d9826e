using PadRealtime.Analysis;
using PadRealtime.Filterbanks;

namespace PadRealtime.Tests.Analysis;

public sealed class ModulationAnalysisTests
{
    private const int Rate = 16_000, Length = 10 * Rate;

    /// <summary>Noise in the lower four of eight bands has one envelope, and noise in the upper four another.</summary>
    [Fact]
    public void TwoGroupsOfBandsAreFoundWithTheirTimescales()
    {
        float[] slow = Softplus(120, 1), fast = Softplus(15, 2);
        float[] sound = GammatoneBand.Spread(8, Rate)
            .Select((band, d) => BandNoise(Length, band.Centre, band.Width / 2, Rate, d).Times(d < 4 ? slow : fast))
            .Aggregate((a, b) => a.Plus(b));
        int[] low = [0, 1, 2], high = [5, 6, 7];

        var analysis = ModulationAnalysis.Of(sound, new(Rate, 1), bands: 8);

        Assert.All(low, d => Assert.InRange(analysis.Bands[d].TimescaleMs, 60, 180));
        Assert.All(high, d => Assert.InRange(analysis.Bands[d].TimescaleMs, 10, 22));
        Assert.All(high, d => Assert.Equal(Depth(fast), analysis.Bands[d].Depth, 0.1));
        Assert.InRange(Math.Min(analysis.Correlation[0][2], analysis.Correlation[5][7]), 0.8, 1);
        Assert.InRange(analysis.Correlation[1][6], -0.2, 0.2);
        Assert.InRange(analysis.PrincipalComponents.Take(2).Sum(component => component.Share), 0.85, 1);
        SlowFeature slowest = analysis.SlowFeatures[0];
        Assert.InRange(slowest.TimescaleMs, 70, 180);
        Assert.True(low.Min(d => slowest.Pattern[d]) > 3 * high.Max(d => Math.Abs(slowest.Pattern[d])));
    }

    [Fact]
    public void BroadbandHasTheLevelDepthAndTimescaleOfItsEnvelope()
    {
        float[] truth = Softplus(25, 3), sound = truth.Times(White(Length, 4));

        BandModulation band = Assert.Single(ModulationAnalysis.Of(sound, new(Rate, 1), bands: 1).Bands);

        Assert.Null(band.CentreHertz);
        Assert.Equal(1, band.Level / sound.Rms(), 0.001);
        Assert.Equal(Depth(truth), band.Depth, 0.03);
        Assert.Equal(25, band.TimescaleMs, 4.0);
    }

    [Fact]
    public void SteadyNoiseHasNoDepth() => Assert.All(
        ModulationAnalysis.Of(White(4 * Rate, 1, 0.1), new(Rate, 1), bands: 8).Bands,
        band => Assert.InRange(band.Depth, 0, 0.15));

    /// <summary>Sinusoids of equal variance leave the principal axes free, and only slowness can part them.</summary>
    [Fact]
    public void SlowFeaturesUnmixSinusoids()
    {
        RunningCovariance values = new(3), slopes = new(3);
        double[] Mix(int t) => [Wave(t, 500) + Wave(t, 40) + 7, Wave(t, 500) - Wave(t, 40), 0];
        double Wave(int t, double period) => Math.Sqrt(2) * Math.Sin(2 * Math.PI * t / period);
        for (int t = 0; t < 2000; t++)
        {
            values.Add(Mix(t));
            slopes.Add([.. Mix(t + 1).Zip(Mix(t), (next, now) => next - now)]);
        }

        PrincipalComponent[] components = Comodulation.Principal(values.Covariance());
        SlowFeature[] features = Comodulation.Slow(components[..2], slopes.Covariance());

        Assert.Equal(2, Comodulation.Dimensionality(components));
        Assert.Equal(500 / (2 * Math.PI), features[0].TimescaleMs, 0.01);
        Assert.Equal(40 / (2 * Math.PI), features[1].TimescaleMs, 0.01);
        Assert.Equal([1, 1, 0], features[0].Pattern.Select(value => Math.Round(value, 6)));
        Assert.Equal([0.5, 0.5, 0], features[0].Weights.Select(value => Math.Round(value, 6)));
    }

    [Theory]
    [InlineData(Rate, 0, "silent or constant")]
    [InlineData(Rate, 0.3, "silent or constant")]
    [InlineData(20, 0.3, "at least 0.1 s")]
    public void WhatHasNoModulationIsRefused(int length, double value, string cause) => Assert.Contains(
        cause,
        Assert.Throws<ArgumentException>(() => ModulationAnalysis.Of(Make(length, _ => value), new(Rate, 1))).Message);

    private static float[] Softplus(double milliseconds, int seed) =>
        [.. SmoothProcess(Length, milliseconds * Rate / 1000, seed)
            .Select(x => 0.02f * MathF.Log(1 + MathF.Exp(1 + (1.5f * x))))];

    private static double Depth(float[] envelope) => Math.Sqrt(Math.Pow(envelope.Rms() / envelope.Average(), 2) - 1);
}
