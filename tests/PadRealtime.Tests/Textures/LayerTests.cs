using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures;
using PadRealtime.Textures.Learning;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

public class LayerTests
{
    private const int Rate = 16_000, Length = 8 * Rate, Period = 11_200;

    /// <summary>A tick every 0.7 s that rings at 2 kHz, over hiss.</summary>
    private static readonly float[] Clock = White(Length, 1)
        .Times(Make(Length, i => 0.002 + (0.15 * Math.Exp(-Since(i) / 0.008))))
        .Plus(Tone(Length, 2000, Rate).Times(Make(Length, i => 0.03 * Math.Exp(-Since(i) / 0.06))));

    private static readonly Lazy<TextureModel> Learnt = new(() => TextureModel.Learn(Clock, new(Rate, 1)));

    [Fact]
    public void AClockKeepsItsTimeItsRingAndItsLevel()
    {
        Foreground front = Learnt.Value.Foreground;
        Assert.Equal(0.7, front.Period, 0.001);
        Assert.Equal(11, front.Partials.Count(partial => Math.Abs(partial.Points[1].Hertz - 2000) < 20));

        float[] sound = Play(Learnt.Value, 14, 44_100);
        Assert.Equal(Decibels(Clock.Rms()), Decibels(sound.Rms()), 1.0);
        int[] ticks = Ticks(sound, 44_100);
        Assert.InRange(ticks.Length, 19, 21);
        Assert.All(ticks.Zip(ticks.Skip(1), (a, b) => b - a), gap => Assert.InRange(gap, 690, 710));
    }

    [Fact]
    public void EachLayerHasItsOwnLevel()
    {
        double Only(string layer) => Decibels(Play(Learnt.Value, 7, Rate, string.Join(
            ' ', ((string[])["bed", "events", "partials"]).Except([layer]).Select(other => $"{other}=-96"))).Rms());
        double Mean(double level, double decay) => Decibels(level * Math.Sqrt(decay / 2 / 0.7));

        Assert.Equal(Decibels(0.002), Only("bed"), 3.0);
        Assert.Equal(Mean(0.15, 0.008), Only("events"), 1.5);
        Assert.Equal(Mean(0.03, 0.06), Only("partials"), 2.0);
    }

    [Theory]
    [InlineData("density=2", 19, 21)]
    [InlineData("density=0", 0, 0)]
    [InlineData("speed=0.5", 4, 6)]
    public void DensityAndSpeedSetTheRate(string settings, int fewest, int most) =>
        Assert.InRange(Ticks(Play(Learnt.Value, 7, Rate, settings), Rate).Length, fewest, most);

    [Fact]
    public void WithoutDepthItIsSteadyNoiseOfTheSamePower() => Assert.All(
        Play(Learnt.Value, 4, Rate, "depth=0").Chunk(Rate / 4),
        part => Assert.Equal(Decibels(Clock.Rms()), Decibels(part.Rms()), 2.0));

    [Fact]
    public void SteadyNoiseHasNoForeground()
    {
        float[] noise = White(Length, 2, 0.05);
        Assert.Empty(new PartialFit(noise, Rate).Partials([], null, null));
        Assert.Empty(new EventFit(noise, new SynthesisLayout(Rate)).Events(null, null));
    }

    [Fact]
    public void WhatALayerLeavesHasThePowerThatWasKept()
    {
        float[] rest = LayerRemoval.Without(White(Length, 3), 256, (_, shares) =>
        {
            shares.Fill(0.25f);
            return true;
        });
        Assert.Equal(0.5, rest.Rms(), 0.01);
    }

    [Fact]
    public void ANewOrderKeepsTheClustersAndHearsEveryCue()
    {
        float[] starts = [.. Enumerable.Range(0, 60).Select(i => (i / 3) + (0.01f * (i % 3)))];
        var sequencer = new CueSequencer(starts, 20, 0, new CounterRandom(1)[0]);
        sequencer.Reset();
        List<int> cues = [];
        for (int hop = 0; hop < 400_000; hop++)
        {
            sequencer.Advance(0.001f);
            while (sequencer.TryTake(out int cue, out _))
            {
                cues.Add(cue);
            }
        }

        double Follows(bool inside) => cues.Zip(cues.Skip(1)).Where(pair => pair.First % 3 < 2 == inside)
            .Average(pair => pair.Second == pair.First + 1 ? 1 : 0);
        Assert.Equal(1200, cues.Count, 60.0);
        Assert.InRange(Follows(inside: true), 0.95, 1);
        Assert.InRange(Follows(inside: false), 0, 0.25);
        Assert.All(Enumerable.Range(0, 60), cue => Assert.InRange(cues.Count(each => each == cue), 12, 30));
    }

    [Fact]
    public void EachBandKeepsItsCorrelationAndBalance()
    {
        // Rumble in opposite phase and 6 dB lower on the right, under hiss that is unrelated.
        float[] rumble = BandNoise(Length, 300, 200, Rate, 4);
        float[][] hiss = [BandNoise(Length, 4000, 2000, Rate, 5), BandNoise(Length, 4000, 2000, Rate, 6)];
        float[] stereo = Make(2 * Length, i => 0.03 * (((i % 2 == 0 ? 1 : -0.5) * rumble[i / 2]) + hiss[i % 2][i / 2]));
        TextureModel model = TextureModel.Learn(stereo, new(Rate, 2));
        void AssertImage(string settings, int hertz, double correlation, double balance)
        {
            float[] sound = Play(model, 5, Rate, settings, channels: 2);
            (float[] left, float[] right) = (Band(sound, 0, hertz), Band(sound, 1, hertz));
            Assert.Equal(correlation, Correlation(left, right), 0.15);
            Assert.Equal(balance, Decibels(right.Rms() / left.Rms()), 1.0);
        }

        AssertImage("", 300, correlation: -1, balance: -6);
        AssertImage("", 4000, correlation: 0, balance: 0);
        AssertImage("width=0", 300, correlation: 1, balance: 0);
        AssertImage("width=1", 300, correlation: 0, balance: -6);
    }

    [Fact]
    public void TheFitIsHighForItsOwnRecordingAndLowForAnother()
    {
        var excerpt = new TextureExcerpt(new StreamFormat(Rate, 1));
        excerpt.Add(Clock);
        Assert.InRange(excerpt.Fit(Learnt.Value), 0.7, 1);
        Assert.InRange(excerpt.Fit(TextureModel.Preset("rain")), 0, 0.4);
    }

    /// <summary>The sample has every layer. It must never be edited or regenerated.</summary>
    [Fact]
    public void AVersionTwoModelOpensWhole()
    {
        string stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Textures", "version2.json"));
        TextureModel model = TextureModel.Parse(stored);
        Assert.True(model is { Foreground: { Events: [_, ..], Partials: [_, ..] }, Image: not null, HasGrains: true });
        Assert.Equal(Json.Plain(stored), Json.Plain(model.ToJson()));
    }

    /// <summary>The milliseconds at which a sound leaps out of its hiss.</summary>
    internal static int[] Ticks(float[] sound, int rate)
    {
        List<int> ticks = [];
        for (int i = 0; i < sound.Length; i++)
        {
            int now = (int)(1000L * i / rate);
            if (Math.Abs(sound[i]) > 0.09 && (ticks is [] || now > ticks[^1] + 200))
            {
                ticks.Add(now);
            }
        }

        return [.. ticks];
    }

    private static double Since(int sample) => (sample + (Period / 2)) % Period / (double)Rate;

    /// <summary>One side of a stereo sound, through two resonators.</summary>
    private static float[] Band(float[] stereo, int side, int hertz)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * hertz / Rate);
        System.Numerics.Complex pole = new(0.98 * cos, 0.98 * sin), a = 0, b = 0;
        return Make(stereo.Length / 2, i => (b = (pole * b) + (a = (pole * a) + stereo[(2 * i) + side])).Real);
    }
}
