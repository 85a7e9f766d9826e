using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Envelopes;

/// <summary>The trackers keep the processor contract.</summary>
public class StreamingTests
{
    private const int Rate = 44_100;

    private static readonly float[] Sound = Envelope(Rate, 800, 1).Times(White(Rate, 2));

    public static TheoryData<string> Settings =>
    [
        "method=kalman", "method=kalman lag=0 rate=73", "method=kalman lag=7.3 bands=10 timescale=auto",
        "method=gppad", "method=gppad lag=0", "method=gppad lag=300 bands=10 timescale=auto",
    ];

    [Theory]
    [MemberData(nameof(Settings))]
    public void BlockSizeChangesNothing(string settings)
    {
        Tracking expected = Tracking.Run(Sound, settings, Rate, channels: 2, carriers: true);
        foreach (int block in (int[])[1, 37, 16_384])
        {
            Tracking actual = Tracking.Run(Sound, settings, Rate, channels: 2, block, carriers: true);
            Assert.True(expected.Rows.SelectMany(row => row).SequenceEqual(actual.Rows.SelectMany(row => row)));
            Assert.True(expected.Output.SequenceEqual(actual.Output));
            Assert.True(expected.Carriers.SequenceEqual(actual.Carriers));
        }

        Assert.Equal(expected.Rows, Tracking.Run(Sound, settings, Rate, channels: 2).Rows);
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void TheSoundComesOutExactlyALagLater(string settings)
    {
        Tracking result = Tracking.Run(Sound, settings, Rate);
        Assert.Equal(Math.Round(result.Tracker.Lag.Value * Rate / 1000), result.Tracker.Latency);
        Assert.Equal([.. new float[result.Tracker.Latency], .. Sound], result.Output);
        Assert.Equal(result.Tracker.Rate.Value, result.Rows.Count);
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void InputLaterThanTheLagCannotAffectARow(string settings)
    {
        const int Change = 30_011;
        Tracking plain = Tracking.Run(Sound, settings, Rate);
        Tracking changed = Tracking.Run(Make(Sound.Length, i => i < Change ? Sound[i] : 2 * Sound[i]), settings, Rate);
        int safe = plain.Rows.Count(row => (row[0].Time * Rate) + plain.Tracker.Latency < Change);
        Assert.Equal(plain.Rows[..safe], changed.Rows[..safe]);
        Assert.NotEqual(plain.Rows[safe..], changed.Rows[safe..]);
    }

    [Theory]
    [InlineData("method=kalman")]
    [InlineData("method=gppad")]
    [InlineData("method=gppad lag=500")]
    public void LiveChangesLeaveNoSeam(string settings)
    {
        EnvelopeTracker tracker = Tracking.With(settings);
        tracker.Prepare(new StreamFormat(8000, 1));
        var row = new EnvelopePoint[1];
        List<double> levels = [];
        foreach (double timescale in (double[])[20, 2000, 2, 400, 3, 50])
        {
            tracker.Timescale.Value = timescale;
            tracker.NoiseRms.Value = timescale > 100 ? 0.2 : 0;
            tracker.Process(Tone(16_000, 1000, 8000));
            Assert.Equal(timescale, tracker.CurrentTimescale, 1e-9);
            while (tracker.TryReadRow(row))
            {
                levels.Add(Decibels(row[0].Envelope));
            }
        }

        Assert.InRange(levels.Zip(levels.Skip(1), (a, b) => Math.Abs(a - b)).Skip(50).Max(), 0, 0.05);
        Assert.Equal(0, levels[^1], 0.05);
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("gppad")]
    public void TheCarrierTimesTheEnvelopeIsTheInput(string method)
    {
        Tracking result = Tracking.Run(Sound, $"method={method} rate=100", Rate, carriers: true);
        Assert.InRange(Snr(result.Sample(Sound), result.Sample(result.Carriers).Times(result.Envelope())), 40, 200);
        Assert.Equal(1, result.Carriers.Rms(), 0.03);
    }

    [Fact]
    public void EveryBandOfEveryChannelHasACarrierOfUnitPower()
    {
        float[] envelope = Envelope(32_000, 800, 3), noise = White(64_000, 4);
        float[] stereo = Make(noise.Length, i => envelope[i / 2] * noise[i] * Math.Sqrt(i % 2 == 0 ? 1.6 : 0.4));
        float[] carriers = Tracking.Run(stereo, "bands=20 timescale=50 lag=50", 16_000, 2, carriers: true).Carriers;
        for (int column = 0; column < 40; column++)
        {
            double rms = carriers.Where((_, i) => i % 40 == column).Rms();
            Assert.Equal(0, Decibels(rms / Math.Sqrt(column < 20 ? 1.6 : 0.4)), 1.5);
        }
    }

    [Fact]
    public void RowsThatNobodyReadsAreCountedAndLaterOnesKeepTheirTime()
    {
        EnvelopeTracker tracker = Tracking.With("lag=0");
        tracker.Prepare(new StreamFormat(8000, 1));
        tracker.Process(White(80_000, 5));
        var row = new EnvelopePoint[1];
        int kept = 0;
        while (tracker.TryReadRow(row))
        {
            kept++;
        }

        tracker.Process(White(1, 6));
        Assert.Equal(10_000, kept + tracker.DroppedRows);
        Assert.InRange(kept, 4000, 4100);
        Assert.True(tracker.TryReadRow(row));
        Assert.Equal(10, row[0].Time);
    }

    [Fact]
    public void BehindAnotherStageRowsStayOnTheSourcesClock()
    {
        EnvelopeTracker second = Tracking.With("");
        var chain = new Chain(new Chain(Tracking.With("lag=33")), new Chain(new Gain(), second));
        chain.Prepare(new StreamFormat(Rate, 1));
        chain.Process(Sound.ToArray());
        for (int drained = 0; drained < chain.Latency + 500; drained += 7)
        {
            chain.Drain(new float[7]);
        }

        List<EnvelopePoint[]> rows = [];
        for (var row = new EnvelopePoint[1]; second.TryReadRow(row); row = new EnvelopePoint[1])
        {
            rows.Add(row);
        }

        Assert.Equal(1455 + 882, chain.Latency);
        Assert.Equal(Tracking.Run(Sound, "", Rate).Rows, rows);
    }

    [Fact]
    public void AnUnpreparedTrackerDoesNothing()
    {
        var tracker = new EnvelopeTracker();
        float[] samples = [1, 2, 3];
        tracker.Process(samples);
        Assert.Equal([1, 2, 3], samples);
        Assert.False(tracker.TryReadRow(new EnvelopePoint[1]));
    }
}
