using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Envelopes;

[Trait("Kind", "Vector")]
public class OnsetTests
{
    private static readonly double[] Times = [0.3137, 0.52, 0.9005, 1.0], Levels = [0.2, 0.02, 0.05, 0.1];

    [Theory]
    [InlineData(8000, 1)]
    [InlineData(44_100, 1)]
    [InlineData(48_000, 1e-3)]
    public void HitsAreFoundWithTheirTimeAndLevelAtAnyRateAndGain(int rate, double gain)
    {
        Onset[] found = Find([.. Hits(rate).Select(sample => (float)(gain * sample))], rate);
        Assert.Equal(Times.Length, found.Length);
        Assert.All(found.Zip(Times, Levels), each =>
        {
            Assert.Equal(each.Second, each.First.Time, 0.002);
            Assert.Equal(Decibels(gain * each.Third), Decibels(each.First.Level), 4.5);
        });
    }

    [Theory]
    [InlineData("least-gap=150", 3)]
    [InlineData("lag=0", 4)]
    public void TheLeastGapHoldsAndNoLagIsNeeded(string settings, int count) =>
        Assert.Equal(count, Find(Hits(16_000), 16_000, settings).Length);

    [Fact]
    public void SensitivityDecidesAFaintHit()
    {
        float[] sound = White(16_000, 1).Times(Make(16_000, i => 0.01 + (0.025 * Decay(i / 16_000.0, 0.5))));
        Assert.Empty(Find(sound, 16_000, "sensitivity=0"));
        Assert.Contains(Find(sound, 16_000, "sensitivity=0.8"), onset => Math.Abs(onset.Time - 0.5) < 0.01);
    }

    [Fact]
    public void ALowBuzzAGapAndACutAreNoOnsets()
    {
        float[] sound = [.. Buzz(48_000, 41, 16_000).Select(sample => 0.1f * sample), .. new float[4000]];
        sound.AsSpan(20_000, 100).Fill(float.NaN);
        Assert.Empty(Find(sound, 16_000));
    }

    [Fact]
    public void TheBlockSizeChangesNothingAndNothingIsAllocated()
    {
        var tracker = new EnvelopeTracker { KeepOnsets = true };
        tracker.Prepare(new(16_000, 1));
        float[] sound = Hits(16_000);
        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < sound.Length; start += 25)
            {
                tracker.Process(sound.AsSpan(start, 25));
            }
        }));
        Assert.Equal(Find(Hits(16_000), 16_000), Take(tracker));
    }

    [Fact]
    public void PeaksAreTheHighestOfTheFastRowsBetween()
    {
        float[] fast = Rows("rate=1000"), peaks = Rows("rate=10 peaks=on");
        Assert.All(Enumerable.Range(1, 13), row =>
            Assert.InRange(peaks[row] / fast[(100 * (row - 1))..((100 * row) + 3)].Max(), 0.9, 1.1));

        static float[] Rows(string settings)
        {
            EnvelopeTracker tracker = new EnvelopeTracker().With(settings);
            tracker.Run(Hits(16_000), 16_000);
            (List<float> rows, var row) = ([], new EnvelopePoint[1]);
            while (tracker.TryReadRow(row))
            {
                rows.Add(row[0].Envelope);
            }

            return [.. rows];
        }
    }

    [Fact]
    public void ARangesBandsStayPutAtAnyRate() => Assert.All((int[])[8000, 96_000], rate =>
    {
        EnvelopeTracker tracker = new EnvelopeTracker().With("low=40 high=120 rate=2");
        tracker.Run(Tone(rate, 77, rate).Plus(Tone(rate, 1000, rate).Times(Make(rate, _ => 10))), rate);
        var row = new EnvelopePoint[1];
        Assert.True(tracker.TryReadRow(row) && tracker.TryReadRow(row));
        Assert.Equal([77], tracker.CentreFrequencies);
        Assert.Equal(1, row[0].Envelope, 0.1);
    });

    private static double Decay(double seconds, double start) =>
        seconds < start ? 0 : Math.Exp((start - seconds) / 0.03);

    private static float[] Hits(int rate) => White(rate * 3 / 2, 1).Times(Make(
        rate * 3 / 2, i => 3e-4 + Times.Zip(Levels, (time, level) => level * Decay((double)i / rate, time)).Sum()));

    private static Onset[] Find(float[] sound, int rate, string settings = "")
    {
        EnvelopeTracker tracker = new EnvelopeTracker { KeepOnsets = true }.With(settings);
        tracker.Run(sound, rate);
        return Take(tracker);
    }

    /// <summary>Without the start of the sound itself.</summary>
    private static Onset[] Take(EnvelopeTracker tracker)
    {
        List<Onset> onsets = [];
        while (tracker.TryReadOnset(out Onset onset))
        {
            onsets.Add(onset);
        }

        return [.. onsets.Where(onset => onset.Time > 0.1)];
    }
}
