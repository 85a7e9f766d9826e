using PadRealtime.Filterbanks;

namespace PadRealtime.Tests.Envelopes;

/// <summary>The trackers on signals whose envelopes are known.</summary>
public class AccuracyTests
{
    private const int Rate = 16_000, Length = 8 * Rate, Millisecond = Rate / 1000;

    private static readonly float[] Truth = Envelope(Length, 20 * Millisecond, seed: 1);

    public static TheoryData<string> Methods => ["method=kalman", "method=gppad lag=100"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void NoiseCarriersOfAnyColourGetHonestIntervals(string method)
    {
        (float[] Carrier, double Snr)[] cases =
        [
            (White(Length, 2), 21),
            (BandNoise(Length, 1000, 2000, Rate, 3), 16),
            (BandNoise(Length, 250, 300, Rate, 4), 8),
        ];
        foreach ((float[] carrier, double snr) in cases)
        {
            Tracking result = Tracking.Run(Truth.Times(carrier), method, Rate);
            Assert.InRange(result.Snr(Truth), snr, 60);
            Assert.InRange(result.Coverage(Truth), 0.84, 0.995);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheRippleOfAToneOrAVoiceLeavesNoBias(string method)
    {
        (float[] Carrier, double Snr)[] cases = [(Tone(Length, 170, Rate), 30), (Buzz(Length, 120, Rate), 14)];
        foreach ((float[] carrier, double snr) in cases)
        {
            Tracking result = Tracking.Run(Truth.Times(carrier), method, Rate);
            Assert.InRange(result.Snr(Truth), snr, 80);
            Assert.Equal(0, result.Envelope().Zip(result.Sample(Truth), (a, b) => Decibels(a / b)).Average(), 0.2);
        }
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("gppad")]
    public void ALongerLagIsMoreAccurate(string method)
    {
        float[] input = Truth.Times(White(Length, 5));
        double At(int lag) => Tracking.Run(input, $"method={method} lag={lag}", Rate).Snr(Truth);
        Assert.True(At(8) > At(0) + 2);
        Assert.True(At(500) > At(8) + 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void StatedNoiseIsLeftOutOfTheEnvelope(string method)
    {
        float[] input = Truth.Times(White(Length, 6)).Plus(White(Length, 7, rms: 0.025));
        Tracking stated = Tracking.Run(input, $"{method} noise-rms=0.025", Rate);
        Assert.True(stated.Snr(Truth) > Tracking.Run(input, method, Rate).Snr(Truth) + 10);
        Assert.InRange(stated.Coverage(Truth), 0.8, 0.995);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void MissingSamplesAreBridgedWithAWiderInterval(string method)
    {
        float[] input = Truth.Times(White(Length, 8));
        for (int start = 100; start < 7900; start += 200)
        {
            input.AsSpan(start * Millisecond, 20 * Millisecond).Fill(float.NaN);
        }

        Tracking result = Tracking.Run(input, method, Rate);
        double Width(int phase) =>
            result.Rows.Where((_, ms) => ms % 200 == phase).Average(r => r[0].Upper / r[0].Lower);
        Assert.True(Width(110) - 1 > 1.5 * (Width(10) - 1));
        float[] zeroed = Make(Length, i => float.IsNaN(input[i]) ? 0 : input[i]);
        Assert.True(result.Snr(Truth) > Tracking.Run(zeroed, method, Rate).Snr(Truth) + 6);
        Assert.InRange(result.Coverage(Truth), 0.9, 0.998);
    }

    [Theory]
    [InlineData("kalman", 10)]
    [InlineData("kalman", 120)]
    [InlineData("gppad", 10)]
    [InlineData("gppad", 120)]
    public void AutoFindsTheTimescale(string method, int milliseconds)
    {
        float[] truth = Envelope(Length, milliseconds * Millisecond, seed: 9), input = truth.Times(White(Length, 10));
        Tracking found = Tracking.Run(input, $"method={method} timescale=auto", Rate);
        Assert.InRange(found.Tracker.CurrentTimescale / milliseconds, 0.65, 1.5);
        Assert.True(
            found.Snr(truth) > Tracking.Run(input, $"method={method} timescale={milliseconds}", Rate).Snr(truth) - 1.5);
    }

    [Fact]
    public void AutoFollowsAChangeOfTimescale()
    {
        float[] slow = Envelope(Length, 150 * Millisecond, seed: 11);
        double After(float[] truth) =>
            Tracking.Run(truth.Times(White(truth.Length, 12)), "timescale=auto", Rate).Tracker.CurrentTimescale;
        Assert.InRange(After([.. slow, .. Truth]), 13, 30);
        Assert.InRange(After([.. Truth, .. slow, .. slow.Reverse(), .. slow]), 90, 230);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void OnsetsAnywhereInAHopNeitherRingNorSmear(string method)
    {
        const int Period = 5339;
        float[] truth = Make(Length, i => i % Period >= Period / 2 ? 0.1 : 1e-4);
        Tracking result = Tracking.Run(truth.Times(White(Length, 13)), method);
        Assert.InRange(Decibels(result.Envelope().Max() / 0.1), 0, 2.5);
        foreach (var row in result.Rows)
        {
            int sinceEdge = (int)(row[0].Time * 48_000) % Period % (Period / 2);
            if (sinceEdge > 5 * 48 && sinceEdge < (Period / 2) - (3 * 48))
            {
                Assert.Equal(0, Decibels(row[0].Envelope / truth[(int)(row[0].Time * 48_000)]), 3.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ClicksLighterThanATimescaleAreNotTakenForOnsets(string method)
    {
        // Raindrops: a millisecond at +12 dB, four times a second.
        float[] input = Make(Length, i => i % 4003 is >= 2000 and < 2016 ? 0.4 : 0.1).Times(White(Length, 17));
        float[] envelope = Tracking.Run(input, $"{method} timescale=100", Rate).Envelope();
        Assert.InRange(Decibels(envelope[500..].Max() / 0.1), 0, 2.5);
    }

    [Fact]
    public void AutoFindsTheTimescaleUnderStatedNoise()
    {
        float[] input = Truth.Times(White(Length, 18)).Plus(White(Length, 19, rms: 0.025));
        Assert.InRange(Tracking.Run(input, "timescale=auto noise-rms=0.025", Rate).Tracker.CurrentTimescale, 13, 30);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EachBandTracksItsOwnToneOnTheInputsClock(string method)
    {
        GammatoneBand[] bands = GammatoneBand.Spread(24, Rate);
        int[] used = [2, 11, 21];
        float[][] truths = [.. used.Select(band => Envelope(Length, 100 * Millisecond, band))];
        float[] input =
            used.Select((band, i) => truths[i].Times(Tone(Length, bands[band].Centre, Rate))).Aggregate(Signals.Plus);
        Tracking result = Tracking.Run(input, $"{method} bands=24 timescale=100 lag=60", Rate);

        // Left uncompensated, the lowest of these filters' 12 ms delay would hold its SNR to 17 dB.
        Assert.All(used.Index(), band => Assert.InRange(result.Snr(truths[band.Index], band.Item, 500), 27, 80));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void BandsOfNoiseGetHonestIntervals(string method)
    {
        Tracking result = Tracking.Run(Truth.Times(White(Length, 14)), $"{method} bands=24", Rate);
        foreach ((int index, GammatoneBand band) in GammatoneBand.Spread(24, Rate).Index())
        {
            float[] truth = Make(Length, i => Truth[i] * Math.Sqrt(band.NoiseGain));
            Assert.InRange(result.Coverage(truth, index), 0.78, 0.995);
        }
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(11_025)]
    [InlineData(44_100)]
    [InlineData(192_000)]
    public void AnyRateGivesTheSameEnvelope(int rate)
    {
        float[] truth = Envelope(2 * rate, 0.05 * rate, seed: 15), input = truth.Times(Tone(2 * rate, 1234, rate));
        Assert.InRange(Tracking.Run(input, "timescale=50", rate).Snr(truth), 30, 90);
        Assert.InRange(Tracking.Run(input, "timescale=50 method=gppad", rate).Snr(truth), 30, 90);
    }

    [Fact]
    public void ChannelsAreTrackedAsTheirMeanPower()
    {
        // Opposite phases would cancel in a mix-down; the third channel is silent.
        float[] mono = Truth.Times(White(Length, 16));
        float[] three = Make(3 * Length, i => mono[i / 3] * (i % 3 == 0 ? 1 : i % 3 == 1 ? -1 : 0) * Math.Sqrt(1.5));
        float[] expected = Tracking.Run(mono, "", Rate).Envelope();
        Assert.InRange(Snr(expected, Tracking.Run(three, "", Rate, channels: 3).Envelope()), 60, 200);
    }
}
