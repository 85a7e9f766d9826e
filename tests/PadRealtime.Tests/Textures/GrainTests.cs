using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures;
using PadRealtime.Textures.Grains;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

[Trait("Kind", "Vector")]
public class GrainTests
{
    private const int Rate = 16_000, Length = 6 * Rate;

    private static readonly float[] Street = White(Length, 1, 0.03).Times(Envelope(Length, 800, 2));

    [Theory]
    [InlineData(8000)]
    [InlineData(44_100)]
    public void ItKeepsItsPitchAtAnyRateAndMakesNoClick(int rate)
    {
        float[] sound = Play(Of([Make(Length, i => 0.1 * Math.Sin(Math.Tau * 200 * i / Rate))]), 5, rate);
        Assert.Equal(200, sound.Zip(sound.Skip(1)).Count(pair => pair is ( < 0, >= 0)) / 5.0, 2.0);
        Assert.InRange(sound.Zip(sound.Skip(1), (a, b) => Math.Abs(b - a)).Max(), 0, 0.15 * Math.Tau * 200 / rate);
    }

    [Fact]
    public void WhatALowRateHasNoRoomForIsLeftOut() =>
        Assert.InRange(Play(Of([Tone(Length, 6000, Rate)]), 1, 8000).Rms(), 0, 1e-3);

    [Fact]
    public void PiecesNeverRunOnAndCoverTheRecordingEvenly()
    {
        var chooser = new GrainChooser(Of([Street]).Grains!.Index, 0, new CounterRandom(1)[0]);
        chooser.Reset();
        (double Start, int Length)[] pieces = [.. Enumerable.Range(0, 600).Select(_ => chooser.Next(1, 1))];
        Assert.All(pieces.Zip(pieces.Skip(1)), pair =>
            Assert.True(Math.Abs(pair.Second.Start - pair.First.Start - pair.First.Length) >= 20));
        int[] hearings = [.. Enumerable.Range(1, 10).Select(
            part => pieces.Count(piece => 50 * part >= piece.Start && 50 * part < piece.Start + piece.Length))];
        Assert.InRange(hearings.Max(), 1, 2 * hearings.Min());
    }

    [Theory]
    [InlineData("")]
    [InlineData("depth=0")]
    [InlineData("brightness=-4")]
    [InlineData("brightness=3 speed=3")]
    public void TheControlsKeepThePower(string settings) =>
        Assert.Equal(Decibels(Street.Rms()), Decibels(Play(Of([Street]), 20, Rate, settings).Rms()), 1.5);

    [Fact]
    public void DepthBrightnessAndWidthAct()
    {
        TextureModel model = Of([Street, Street.Times(White(Length, 3))]);
        double Swing(string settings) => Play(model, 5, Rate, settings) is var sound
            ? (sound.Rms() / sound.Chunk(800).Average(part => part.Rms())) - 1 : 0;
        double Treble(string settings) => Play(model, 2, Rate, settings) is var sound
            ? sound.Zip(sound.Skip(1), (a, b) => b - a).Rms() / sound.Rms() : 0;

        Assert.InRange(Swing("depth=0"), 0, Swing("") / 2);
        Assert.InRange(Treble("brightness=-6"), 0, Treble("") / 2);
        Assert.All(Play(model, 1, Rate, "width=0", 2).Chunk(2), frame => Assert.Equal(frame[0], frame[1], 1e-6));
        Assert.Contains(Play(model, 1, Rate, "", 2).Chunk(2), frame => Math.Abs(frame[0] - frame[1]) > 0.01);
    }

    [Fact]
    public void ABeatIsKept()
    {
        float[] clock = White(Length, 4).Times(Make(Length, i => 0.002 + (0.2 * Math.Exp(-(i % 9600) / 100.0))));
        int[] ticks = LayerTests.Ticks(Play(Of([clock], period: 0.6f), 12, Rate), Rate);
        Assert.InRange(ticks.Length, 19, 21);
        Assert.All(ticks[1..].Zip(ticks[2..], (a, b) => b - a), gap => Assert.InRange(gap, 592, 608));
    }

    [Theory]
    [InlineData(1000, 0.4)]
    [InlineData(48_000, 0.4)]
    [InlineData(48_000, 6)]
    public void WildControlsInAMorphGiveTheSameSoundInAnyBlocksWithoutAllocating(int rate, double seconds)
    {
        TextureModel model = Of([Street[..(int)(seconds * Rate)]]);
        var generator = new TextureGenerator { Model = model, MorphTarget = TextureModel.Preset("fire") };
        var random = new Random(rate);
        foreach (Parameter each in generator.Parameters.Where(each => each.IsLive))
        {
            generator.Automate(
                each, Enumerable.Range(0, 6).Select(i => (0.5 * i, random.Next(2) == 0 ? each.Minimum : each.Maximum)));
        }

        generator.Prepare(new(rate, 2), upstreamLatency: 0);
        (float[] whole, float[] pieces) = (new float[6 * rate], new float[6 * rate]);
        Assert.Equal(0, Allocation.During(() => generator.Process(whole)));
        generator.Reset();
        for (int start = 0; start < pieces.Length; start += 50)
        {
            generator.Process(pieces.AsSpan(start, 50));
        }

        Assert.Equal(whole, pieces);
        Assert.InRange(whole.Max(Math.Abs), 1e-6, 1);
    }

    private static TextureModel Of(float[][] channels, float period = 0)
    {
        // A flat spectrum up to the recording's limit, as the learner would find.
        TextureModel rain = TextureModel.Preset("rain");
        float[] flat = Make(TextureModel.SpectrumCells, cell => cell < 500 ? -70 : -200);
        return new TextureModel(flat, [], rain.Bands, [], [], rain.Impulses)
            .With(new Foreground(6, period, [], []), null, new GrainSource(channels, Rate));
    }
}
