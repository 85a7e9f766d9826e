using PadRealtime.Engine;
using PadRealtime.Repair;

namespace PadRealtime.Tests.Repair;

public sealed class RepairerTests
{
    private const int Rate = 16_000;

    private static readonly StreamFormat Mono = new(Rate, 1);

    /// <summary>Partials over a little noise, at about −20 dB.</summary>
    private static float[] Chord(int length, int rate = Rate) => Make(length, i =>
        0.08 * (Math.Sin(Math.Tau * 220 * i / rate) + Math.Sin(Math.Tau * 277.2 * i / rate)
            + (0.5 * Math.Sin(Math.Tau * 1319 * i / rate)))).Plus(White(length, seed: 1, rms: 1e-4));

    private static float[] Spoil(float[] sound, float value, params Range[] runs)
    {
        float[] spoilt = [.. sound];
        Array.ForEach(runs, run => spoilt.AsSpan(run).Fill(value));
        return spoilt;
    }

    private static float[] Quantise(float[] sound, int bits) =>
        Make(sound.Length, i => Math.Round(sound[i] * (1 << (bits - 1))) / (1 << (bits - 1)));

    /// <summary>Runs a repairer, and checks that every sample it did not report is the same bit for bit.</summary>
    private static (float[] Output, List<Change> Changes) Repair(float[] input, StreamFormat format)
    {
        (float[] output, List<Change> changes) = Repairs.Run(new Repairer(), input, format);
        HashSet<long> reported = [.. changes.SelectMany(change => Enumerable.Range(0, (int)change.Frames)
            .Select(i => ((change.Start + i) * format.Channels) + change.Channel))];
        Assert.DoesNotContain(output, sample => !float.IsFinite(sample));
        Assert.DoesNotContain(Enumerable.Range(0, input.Length), i => !reported.Contains(i)
            && BitConverter.SingleToInt32Bits(input[i]) != BitConverter.SingleToInt32Bits(output[i]));
        return (output, changes);
    }

    [Theory]
    [InlineData(8000, 50)]
    [InlineData(22_050, 50)]
    [InlineData(48_000, 10)]
    [InlineData(192_000, 20)]
    public void ADropoutIsFoundAndFilledAtEveryRate(int rate, int milliseconds)
    {
        float[] truth = Chord(rate / 2, rate);
        (int start, int length) = (rate / 5, rate * milliseconds / 1000);
        Range gap = start..(start + length);

        (float[] output, List<Change> changes) = Repair(Spoil(truth, 0, gap), new(rate, 1));

        Assert.Equal([new(start, length, 0, Damage.Dropout)], changes);
        Assert.InRange(Repairs.Snr(truth[gap], output[gap]), 25, 100);
    }

    [Fact]
    public void AGlidingVoiceIsFollowed()
    {
        float[] truth = Make(Rate / 2, i => Enumerable.Range(1, 12).Sum(k =>
            0.02 * Math.Sin(k * Math.Tau * 80 * (Math.Exp(2.0 * i / Rate) - 1) / 2))).Plus(White(Rate / 2, 1, 1e-4));

        float[] output = Repair(Spoil(truth, float.NaN, 4000..4320), Mono).Output;

        Assert.InRange(Repairs.Snr(truth[4000..4320], output[4000..4320]), 20, 100);
    }

    [Fact]
    public void GapsAtTheEndsAndCloseTogetherAreFilled()
    {
        float[] truth = Chord(Rate);
        Range[] gaps = [0..80, 5000..5160, 5162..5300, 5400..5401, (Rate - 80)..Rate];

        (float[] output, List<Change> changes) = Repair(Spoil(truth, float.NaN, gaps), Mono);

        Assert.Equal(gaps, changes.Select(change => (int)change.Start..(int)(change.Start + change.Frames)));
        Assert.All(gaps, gap => Assert.InRange(Repairs.Snr(truth[gap], output[gap]), 10, 100));
    }

    [Fact]
    public void ALongGapFadesOutAndIn()
    {
        float[] truth = Chord(2 * Rate);

        (float[] output, List<Change> changes) = Repair(Spoil(truth, float.NaN, 8000..24_000), Mono);

        Assert.Equal([new(8000, 16_000, 0, Damage.Missing)], changes);
        Assert.InRange(Repairs.Snr(truth[8000..8040], output[8000..8040]), 15, 100);
        Assert.InRange(Repairs.Snr(truth[23_960..24_000], output[23_960..24_000]), 15, 100);
        Assert.InRange(output[8360..8400].Rms() / truth.Rms(), 0, 0.2);
        Assert.Equal(0, output[8402..23_598].Rms());
    }

    [Fact]
    public void ClicksAreRemovedFromTheirOwnChannel()
    {
        float[] truth = Chord(Rate), clicked = [.. truth];
        clicked[4000] += 0.1f;
        White(10, seed: 2, rms: 0.2).CopyTo(clicked, 9000);
        float[] frames = Make(8 * Rate, i => (i % 8 == 5 ? clicked : truth)[i / 8]);

        (float[] output, List<Change> changes) = Repair(frames, new(Rate, 8));

        Assert.Equal([new(4000, 1, 5, Damage.Click), new(9000, 10, 5, Damage.Click)], changes);
        Assert.InRange(Repairs.Snr(truth, Make(Rate, i => output[(8 * i) + 5])), 60, 200);
    }

    [Fact]
    public void ClippedPeaksAreRestoredBeyondTheLevel()
    {
        const float Level = 0.15f;
        float[] truth = Chord(Rate / 2), clipped = Make(truth.Length, i => Math.Clamp(truth[i], -Level, Level));

        (float[] output, List<Change> changes) = Repair(clipped, Mono);

        Assert.All(changes, change => Assert.Equal(Damage.Clipped, change.Kind));
        Assert.All(clipped, (x, i) => Assert.True(output[i] * Math.Sign(x) >= Math.Abs(x)));
        Assert.InRange(Repairs.Snr(truth, output) - Repairs.Snr(truth, clipped), 15, 100);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(24)]
    public void CleanSoundIsLeftAlone(int bits)
    {
        float[] drum = Make(Rate / 4, i => 0.2 * Math.Exp(-i / 300.0)).Times(White(Rate / 4, seed: 3));
        float[] kick =
            Make(Rate / 4, i => 0.5 * Math.Exp(-i / 800.0) * Math.Sin((i / 40.0) - (9 * Math.Exp(-i / 9.0)) + 9));
        float[] sound =
        [
            .. new float[1000], .. kick, .. Chord(4000), .. new float[2000], .. drum, .. drum, .. drum,
            .. Buzz(8000, 80, Rate).Select(x => x / 10), .. Tone(8000, 50, Rate).Select(x => x / 2),
            .. Tone(4000, 1000, Rate).Select(x => x / 2), .. Make(4000, i => i % 160 < 80 ? 0.3 : -0.3),
            .. White(8000, seed: 4, rms: 2e-5), .. new float[1000],
        ];

        Assert.Empty(Repair(Quantise(sound, bits), Mono).Changes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(5000)]
    public void NothingButMissingSamplesBecomesSilence(int length)
    {
        (float[] output, List<Change> changes) = Repair(Make(length, _ => double.NaN), Mono);

        Assert.Equal([new(0, length, 0, Damage.Missing)], changes);
        Assert.Equal(0, output.Rms());
    }

    [Theory]
    [InlineData(8000)]
    [InlineData(8019)]
    [InlineData(11_025)]
    public void AnyJumbleOfDamageIsSurvived(int rate)
    {
        var random = new Random(rate);
        float[] values = [0, -0f, 1, -1, 1e-42f, 9e5f, float.MaxValue, float.NaN, float.NaN, float.NegativeInfinity];
        float[] sound = Chord(4 * rate, rate);
        for (int i = 0; i < 150; i++)
        {
            int length = (int)Math.Pow(rate / 8, random.NextDouble());
            sound.AsSpan(random.Next(sound.Length - length), length).Fill(values[random.Next(values.Length)]);
        }

        Assert.NotEmpty(Repair(sound, new(rate, 1)).Changes);
    }

    [Fact]
    public void AnyBlockSizeGivesTheSameSamplesWithoutAllocating()
    {
        float[] input = Spoil(Spoil(Chord(Rate / 2), 0, 3000..3100), 0.9f, 6000..6001);
        var repairer = new Repairer();
        (float[] Output, List<Change> Changes) expected = Repairs.Run(repairer, input, Mono, blockFrames: 1);
        foreach (int block in (int[])[37, 320, 16_384])
        {
            (float[] output, List<Change> changes) = Repairs.Run(repairer, input, Mono, block);
            Assert.Equal(expected.Output, output);
            Assert.Equal(expected.Changes, changes);
        }

        repairer.Prepare(Mono);
        float[] twice = [.. input, .. input];
        Assert.Equal(0, Allocation.During(() => repairer.Process(twice)));
        Assert.Equal(expected.Output[..7000], twice[repairer.Latency..][..7000]);
    }
}
