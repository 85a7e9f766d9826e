using System.Collections.Concurrent;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Chains.Tests;

/// <summary>
/// What every processor promises. The cases come from the catalogue's declarations: each processor as it comes, with
/// each word of each choice, and with each number at its limits.
/// </summary>
public class ContractTests
{
    private const int Rate = 16_000, Channels = 2;

    private static readonly StreamFormat Format = new(Rate, Channels);
    private static readonly ConcurrentDictionary<ModelKind, IModel> Models = [];

    /// <summary>Syllables of a buzz, over hiss.</summary>
    private static readonly float[] Sound = Envelope(3 * Rate, 2000, 1).Times(Buzz(3 * Rate, 130, Rate))
        .Plus(White(3 * Rate, 2, rms: 0.005));

    public static TheoryData<string> Modes { get; } = [.. Cases(parameter => parameter.IsChoice
        ? parameter.Keywords.Skip(1).Select(keyword => keyword.Word)
        : parameter.Keywords.Select(keyword => keyword.Word).Where(word => word != parameter.Text))];

    public static TheoryData<string> Limits { get; } = [.. Cases(parameter =>
        parameter.IsChoice ? [] : new[] { parameter.Minimum, parameter.Maximum }.Select(parameter.Format))
        .Where(stage => stage.Contains('='))];

    [Theory]
    [MemberData(nameof(Modes))]
    [InlineData("denoise keep=speech gate=on lag=64")]
    [InlineData("track method=gppad bands=9 timescale=auto")]
    [InlineData("envelope depth=1.7 method=gppad")]
    public void TheBlockSizeChangesNothing(string stage)
    {
        float[] expected = Play(Prepared(stage), Sound, 480);
        Assert.All((int[])[1, 37, 16_384], block => Assert.Equal(expected, Play(Prepared(stage), Sound, block)));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    [InlineData("denoise keep=speech gate=on lag=64")]
    [InlineData("track method=gppad bands=9 timescale=auto")]
    [InlineData("envelope depth=1.7 method=gppad")]
    public void AResetLeavesNoTraceAndAllocatesNothing(string stage)
    {
        Processor processor = Prepared(stage);
        float[] humming = Mains.Buzz(8 * Rate, 50, Channels * Rate, 0.05, seed: 1).Plus(White(8 * Rate, 3, rms: 1e-3));
        float[] fresh = Play(processor, [.. humming, .. Sound], 480);
        Play(processor, [.. Chaos(4002, seed: 1), .. humming[..^778]], 480);
        bool hasLearnt = processor.HasWork || processor.Slots.Any(slot => slot.Learnt?.Invoke() is not null);

        Assert.Equal(0, Allocation.During(processor.Reset));

        float[] again = Play(processor, [.. humming, .. Sound], 480);
        Assert.True(hasLearnt ? Array.TrueForAll(again, float.IsFinite) : fresh.SequenceEqual(again));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    [MemberData(nameof(Limits))]
    public void DamageAndWildControlsGiveFiniteSoundWithoutAllocating(string stage)
    {
        Processor processor = Prepared(stage);
        Parameter[] live = [.. processor.Parameters.Where(parameter => parameter.IsLive)];
        float[] sound = [.. Sound[..Rate], .. Chaos(Rate, stage.Length), .. Sound[..Rate]];
        var random = new Random(stage.Length);
        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < sound.Length; start += 400)
            {
                if (start > sound.Length / 2 && live.Length > 0 && live[random.Next(live.Length)] is var parameter)
                {
                    parameter.Value = random.Next(2) == 0 ? parameter.Minimum : parameter.Maximum;
                }

                processor.Process(sound.AsSpan(start, 400));
            }
        }));
        Assert.True(Array.TrueForAll(sound, float.IsFinite));
    }

    /// <summary>
    /// An endless sound has no moment to be late for. The resynthesiser's envelopes have their own test.
    /// </summary>
    [Theory]
    [MemberData(nameof(Modes))]
    public void AnEffectIsOnTimeAndEndsWithItsTail(string stage)
    {
        Processor processor = Prepared(stage);
        float[] input = [.. new float[Rate], .. Sound, .. new float[2 * Rate]];
        float[] output = processor.Run(input, Rate, Channels);
        if (processor.Tail == Processor.Endless)
        {
            Assert.InRange(output.Max(Math.Abs), 0, 1);
            return;
        }

        Assert.False(output.AsSpan(0, Rate - (processor.Tail * Channels)).ContainsAnyExcept(0f));
        Assert.False(output.AsSpan(^((2 * Rate) - (processor.Tail * Channels))..).ContainsAnyExcept(0f));
        double Match(int frames) => Sound.Times(output[(Rate + (frames * Channels))..][..Sound.Length]).Sum();
        bool isWaveform = !stage.Contains("output=envelope") && processor is not Vocoder
            && output.Any(sample => sample != 0);
        Assert.True(!isWaveform || Enumerable.Range(-20, 41).MaxBy(Match) == 0);
    }

    private static IEnumerable<string> Cases(Func<Parameter, IEnumerable<string>> values) =>
        Catalogue.CreateAll().SelectMany(processor => processor.Parameters
            .SelectMany(parameter => values(parameter).Select(value => $"{processor.Id} {parameter.Id}={value}"))
            .Prepend(processor.Id));

    /// <summary>With a model in each slot that needs one, learnt from a fading note.</summary>
    private static Processor Prepared(string stage)
    {
        Processor processor = ChainText.Parse(stage).Stages[0];
        foreach (ModelSlot slot in processor.Slots.Where(slot => slot.IsRequired))
        {
            float[] note = Buzz(Rate / 2, 220, Rate).Times(Make(Rate / 2, i => 0.1 * Math.Exp(-4.0 * i / Rate)));
            slot.Fill(
                Models.GetOrAdd(
                    slot.Kind,
                    kind => kind.Learn!(new MemoryRecording(note, new(Rate, 1)), null, default)));
        }

        processor.Prepare(Format);
        return processor;
    }

    /// <summary>The output, and after it a tracker's rows.</summary>
    private static float[] Play(Processor processor, float[] input, int block)
    {
        (float[] output, List<float> rows, var row) = ([.. input], [], new EnvelopePoint[64]);
        for (int start = 0; start < output.Length; start += block * Channels)
        {
            processor.Process(output.AsSpan(start..Math.Min(output.Length, start + (block * Channels))));
            while (processor is EnvelopeTracker tracker && tracker.TryReadRow(row))
            {
                rows.AddRange(row.Take((int)tracker.Bands.Value).SelectMany(band => new[] { band.Lower, band.Upper }));
            }
        }

        return [.. output, .. rows];
    }
}
