using PadRealtime.Engine;
using PadRealtime.Textures;
using PadRealtime.Textures.Resynthesis;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

public class ResynthesiserTests
{
    private const int Rate = 16_000;

    private static readonly float[] Truth = Envelope(4 * Rate, 0.03 * Rate, 1), Sound = Truth.Times(White(4 * Rate, 2));

    [Theory]
    [InlineData("")]
    [InlineData("texture=stream")]
    public void TheEnvelopeIsKeptInTimeAndTheWaveformIsNot(string settings)
    {
        float[] output = new Resynthesiser().With(settings).Run(Sound, Rate);
        float[] Levels(float[] sound, int shift = 0) =>
            [.. sound[(Rate + shift)..^(Rate - shift)].Chunk(160).Select(x => (float)Math.Log(x.Rms()))];
        double Error(int shift) => Levels(output, shift).Zip(Levels(Sound), (a, b) => a - b).Rms();

        Assert.Equal(0, Decibels(output.Rms() / Sound.Rms()), 1.5);
        Assert.Equal(0, Correlation(Sound, output), 0.1);
        Assert.InRange(Error(0), 0, 0.35);
        Assert.True(Error(0) < Error(-40) && Error(0) < Error(40));
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(44_100)]
    public void TheReportedLatencyIsTheEnvelopesDelay(int rate)
    {
        float[] pulses =
            Make(6 * rate, i => 0.02 * Math.Exp(Math.Cos(Math.Tau * 10 * i / rate))).Times(White(6 * rate, 3));
        double Milliseconds(float[] sound) => 100 / Math.Tau * Math.Atan2(
            sound.Select((x, i) => x * x * Math.Sin(Math.Tau * 10 * i / rate)).Sum(),
            sound.Select((x, i) => x * x * Math.Cos(Math.Tau * 10 * i / rate)).Sum());
        Assert.Equal(Milliseconds(pulses), Milliseconds(new Resynthesiser().Run(pulses, rate)), 1.0);
    }

    [Fact]
    public void ATextureLendsItsColourAndSilenceStaysSilent()
    {
        float[] output = new Resynthesiser().With("texture=wind").Run([.. Sound, .. new float[Rate]], Rate);
        var bands = Perception.Hear(output, Rate).Bands;
        Assert.True(bands[3].Power > 100 * bands[22].Power);
        Assert.InRange(output[^(Rate / 2)..].Rms(), 0, 1e-6);
    }

    [Fact]
    public void EachChannelKeepsItsOwnLevel()
    {
        float[] output =
            new Resynthesiser().Run(Make(2 * Sound.Length, i => Sound[i / 2] * (i % 2 == 0 ? 1 : 0.1)), Rate, 2);
        Assert.Equal(
            20, Decibels(output.Where((_, i) => i % 2 == 0).Rms() / output.Where((_, i) => i % 2 == 1).Rms()), 0.5);
    }

    [Fact]
    public void AFreezeContinuesTheLastSecondsWithNoGapAtAnyBlockSize()
    {
        // A beat that stops when it is frozen.
        float[] beat = Make(9 * Rate, i => i < 4 * Rate ? 0.02 * Math.Exp(Math.Cos(Math.Tau * 8 * i / Rate)) : 0).Times(
            White(9 * Rate, 4));
        float[] output = Freeze(beat, block: 4000), after = output[^(2 * Rate)..];

        Assert.True(output.SequenceEqual(Freeze(beat, block: 125)));
        Assert.All(output[Rate..].Chunk(Rate / 8), piece => Assert.Equal(
            0, Decibels(piece.Rms() / beat[..(4 * Rate)].Rms()), 4.5));
        Assert.InRange(AmplitudeAt(after.Times(after), 8, Rate) / after.Times(after).Average(), 0.9, 2);
    }

    [Fact]
    public async Task FreezesComeAndGoOnAWorkerWhileTheAudioThreadAllocatesNothing()
    {
        var resynthesiser = new Resynthesiser();
        resynthesiser.Prepare(new StreamFormat(Rate, 1));
        float[] block = new float[Rate];
        double Second(string freeze, double rms)
        {
            resynthesiser.Freeze.Text = freeze;
            White(Rate, 5, rms).CopyTo(block, 0);
            Assert.Equal(0, Allocation.During(() => resynthesiser.Process(block)));
            return Decibels(block[(Rate / 2)..].Rms());
        }

        // Released before its learning has even begun, the first freeze must leave no trace.
        Second("off", 0.1);
        Assert.Equal(-20, Second("on", 0), 1.5);
        Assert.Equal(-40, Second("off", 0.01), 1.5);
        await Task.Run(resynthesiser.Work);
        Assert.All(Enumerable.Range(0, 12), _ => Assert.Equal(-40, Second("off", 0.01), 1.5));
        Second("on", 0);
        await Task.Run(resynthesiser.Work);
        Assert.All(Enumerable.Range(0, 3), _ => Assert.Equal(-40, Second("on", 0), 1.5));
        Assert.Equal(-60, Second("off", 0.001), 1.5);
    }

    [Fact]
    public void AnyStreamGivesSoundWithinFullScaleEvenWhenFrozen()
    {
        for (int seed = 0; seed < 4; seed++)
        {
            float[] output = Freeze(Chaos(6 * Rate, seed), block: 1000, seed % 2 == 0 ? "none" : "fire");
            Assert.DoesNotContain(output, sample => !(Math.Abs(sample) <= 0.99f));
        }

        Assert.InRange(Freeze(new float[6 * Rate], block: 1000).Max(Math.Abs), 0, 1e-9);
    }

    [Theory]
    [InlineData("crickets")]
    [InlineData("fire")]
    public void LearningAFreezeLeavesTheCollectorLittleToDo(string preset)
    {
        Resynthesiser resynthesiser = new Resynthesiser().With("freeze-at=4");
        resynthesiser.Run(Play(TextureModel.Preset(preset), 4.1, 48_000, channels: 2), 48_000, channels: 2);
        Assert.InRange(Allocation.During(resynthesiser.Work), 1_000_000, 20_000_000);
    }

    [Fact]
    public void LearningThatThrowsLeavesTheFreezerReadyForTheNextFreeze()
    {
        // Nothing can be learnt from no channels.
        var freezer = new Freezer(new SynthesisLayout(Rate), channels: 0, seed: 0);
        freezer.Request();
        Assert.NotNull(Record.Exception(freezer.Work));
        Assert.True(freezer.IsDone);
        Assert.Null(freezer.Take());
        Assert.True(freezer.IsIdle);
    }

    private static float[] Freeze(float[] input, int block, string texture = "none")
    {
        Resynthesiser resynthesiser = new Resynthesiser().With($"freeze-at=4 texture={texture}");
        resynthesiser.Prepare(new StreamFormat(Rate, 1));
        float[] output = [.. input];
        for (int start = 0; start < output.Length; start += block)
        {
            resynthesiser.Process(output.AsSpan(start, block));
            resynthesiser.Work();
        }

        return output;
    }
}
