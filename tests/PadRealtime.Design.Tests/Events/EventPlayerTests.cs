using System.Text.RegularExpressions;
using PadRealtime.Design.Events;

namespace PadRealtime.Design.Tests.Events;

/// <summary>The kept sample is mostly 440 Hz, struck to an RMS of 0.1 and losing a twentieth at each step.</summary>
public sealed partial class EventPlayerTests
{
    private const int Rate = 48_000;

    private static readonly string Sample = Kept.Text("Events/version1.json").ReplaceLineEndings();

    [Fact]
    public void TheKeptSampleIsWrittenAsItWasRead() =>
        Assert.Equal(Json.Plain(Sample), Json.Plain(EventJson.Write(EventJson.Read(Sample))));

    [Theory]
    [InlineData(8000, 0, 440)]
    [InlineData(22_050, 12, 880)]
    [InlineData(192_000, -12, 220)]
    public void TheKeptSamplePlaysItsPitchAndDecayAtAnyRate(int rate, int semitones, int hertz)
    {
        float[] sound = Player($"reconstruct=on transpose={semitones}").Run(new float[rate], rate);
        float[] Piece(double seconds) => sound[(int)(seconds * rate)..][..(rate / 20)];
        double expected = 0.01 * (8 + (2 / 0.95) + (0.5 / 0.9) + (0.1 / 0.86)) * Enumerable.Range(0, 20)
            .Average(step => Math.Pow(0.95, 19.5 + step));

        Assert.Equal(0, sound[..(rate / 10)].Rms());
        Assert.Equal(0, Decibels(TextureSounds.AmplitudeAt(Piece(0.15), hertz, rate) / Math.Sqrt(2) / expected), 0.3);
        Assert.Equal(Decibels(Math.Pow(0.95, 40)), Decibels(Piece(0.25).Rms() / Piece(0.15).Rms()), 0.3);
    }

    [Fact]
    public void WhatIsTransposedPastHalfTheRateIsSilentAndNotAliased()
    {
        float[] sound = new EventPlayer { Model = EventJson.Read(Sample.Replace("440", "900")) }
            .With("transpose=36").Run(new float[8000], 8000);

        Assert.Equal(0, sound.Rms());
    }

    [Fact]
    public void EachTriggerFiresANewInstanceHoweverSoonItIsReleased()
    {
        EventPlayer player = Player("count=0");
        Assert.Equal(0, player.Run(new float[Rate], Rate).Rms());
        float[] Fire(params double[] values)
        {
            Array.ForEach(values, value => player.Trigger.Value = value);
            float[] block = new float[Rate];
            player.Process(block);
            return block;
        }

        double[] levels = [Fire(1).Rms(), Fire(1).Rms(), 2 * Fire(0.5, 0).Rms()];
        Assert.All(levels, level => Assert.Equal(Decibels(levels[0]), Decibels(level), 0.5));
        Assert.Equal(3, levels.Distinct().Count());
        Assert.Equal(0, Fire().Rms());
    }

    [Fact]
    public void OverlappingInstancesDoNotClick()
    {
        EventModel model = EventJson.Read(Sample.Replace("\"level\": 0.01", "\"level\": 0"));
        float[] sound = new EventPlayer { Model = model }.With("count=20 interval=0.02").Run(new float[Rate], Rate);

        // A sinusoid's second difference is its amplitude times ω²; a jump's is the size of the jump.
        double bend = Enumerable.Range(2, Rate - 2).Max(i => Math.Abs(sound[i] - (2 * sound[i - 1]) + sound[i - 2]));
        Assert.InRange(bend / sound.Max(), 0, 2 * Math.Pow(Math.Tau * 440 / Rate, 2));
    }

    [Theory]
    [InlineData("")]
    [InlineData("count=3 interval=0.7")]
    public void TheMeasuredLengthEndsWithTheTail(string settings)
    {
        EventPlayer player = Player(settings);
        int end = (int)Math.Round(player.MeasureSeconds(player.Model!) * Rate);
        float[] sound = player.Run(new float[3 * Rate], Rate);

        Assert.InRange(Array.FindLastIndex(sound, sample => sample != 0), end - 240, end);
        Assert.InRange(sound[(end - 480)..end].Rms(), 0, 1e-4);
    }

    [Fact]
    public void ATapIsHeardWithinAStepAndNoiseUnderTheGateIsNot()
    {
        const int At = 10_007;
        float[] input = White(Rate, 1, 3e-4);
        Make(Rate / 125, i => 0.25 * Math.Sin(i * 0.3)).CopyTo(input, At);
        float[] sound = Player("excite=on").Run(input, Rate);

        Assert.InRange(Array.FindIndex(sound, sample => sample != 0), At, At + (Rate / 400) + 2);
        Assert.Equal(Decibels(Player("").Run(input, Rate).Max()), Decibels(sound.Max()), 2.0);
        Assert.Equal(-12, Decibels(Player("excite=on sensitivity=-12").Run(input, Rate).Rms() / sound.Rms()), 0.5);
    }

    [Fact]
    public void AModelThatHardlyDecaysStillEnds()
    {
        var player = new EventPlayer { Model = EventJson.Read(Sample.Replace("\"damping\": 20", "\"damping\": 0.01")) };
        float[] sound = player.Run(new float[2 * 8000], 8000);

        Assert.InRange(sound[3000..].Max(), 0.1, 1);
        Assert.InRange(sound[8000..].Max(), 0, 0.01);
    }

    [Fact]
    public void AnyNumbersAreRefusedOrPlayWithinFullScale()
    {
        string[] extremes = ["0", "1e-38", "0.5", "1", "5", "10", "15", "1000", "10000", "96000", "1e6", "-1", "1e39"];
        var random = new Random(1);
        int played = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            string json =
                Number().Replace(Sample, n => random.Next(14) == 0 ? random.GetItems(extremes, 1)[0] : n.Value);
            EventModel? model = null;
            Exception? refusal = Record.Exception(() => model = EventJson.Read(json));
            Assert.True(refusal is null or FormatException, json);
            if (model is not null)
            {
                EventPlayer player = new EventPlayer { Model = model }
                    .With("count=endless excite=on sensitivity=60 level=36")
                    .With($"variation={trial % 2} transpose={(trial % 73) - 36}");
                Assert.True(player.Run(Chaos(2000, trial), 8000).All(sample => Math.Abs(sample) < 1), json);
                played++;
            }
        }

        Assert.InRange(played, 30, 370);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "newer release")]
    [InlineData("400", "500", "dynamics.step_rate")]
    [InlineData("[6,3,", "[6,", "forces[0].modulator")]
    [InlineData("\"forces\": 1", "\"forces\": 2", "sensitivity")]
    [InlineData("\"forces\": 1", "\"forces\": 1.4", "dynamics.forces must be a whole number from 1 to 3")]
    [InlineData("\"lags\": [", "\"lags\": [], \"other\": [", "dynamics.lags must be a list of 1 to 16 items")]
    [InlineData("\"share\": 1", "\"share\": 2", "carriers[0].tones[0].share")]
    public void AFaultyFieldIsNamed(string good, string bad, string named) =>
        Assert.Contains(named, Assert.Throws<FormatException>(() => EventJson.Read(Sample.Replace(good, bad))).Message);

    private static EventPlayer Player(string settings) =>
        new EventPlayer { Model = EventJson.Read(Sample) }.With(settings);

    [GeneratedRegex(@"\d[\d.]*")]
    private static partial Regex Number();
}
