using System.Text.Json.Nodes;
using PadRealtime.Engine;
using PadRealtime.Textures;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

public class KeptFreezeTests
{
    private const int Rate = 16_000;

    /// <summary>
    /// Written in version 1: a tone of 250 Hz at −20 dB, half as loud on the right. It must never be edited.
    /// </summary>
    private static readonly string Stored =
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Textures", "freeze-version1.json"));

    [Theory]
    [InlineData(8_000, 1)]
    [InlineData(44_100, 2)]
    [InlineData(96_000, 3)]
    public void AVersionOneFreezePlaysFromTheFirstSamples(int rate, int channels)
    {
        Resynthesiser resynthesiser = Restored(Stored, "on", rate, channels);
        float[] output = new float[rate * channels];
        Assert.Equal(0, Allocation.During(() => resynthesiser.Process(output)));
        for (int channel = 0; channel < channels; channel++)
        {
            float[] sound = [.. output.Where((_, i) => i % channels == channel)];
            double level = channels == 2 && channel == 1 ? -26 : -20;
            Assert.Equal(level, Decibels(AmplitudeAt(sound, 250, rate) / Math.Sqrt(2)), 0.5);
            Assert.Equal(level, Decibels(sound[..(rate / 250)].Rms()), 1.0);
            Assert.NotEqual(0, sound[0]);
        }

        Assert.False(resynthesiser.HasWork);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Stored), JsonNode.Parse(resynthesiser.Save()!)));
    }

    [Fact]
    public void ARestoredFreezeDoesNotDependOnTheBlockSize() => Assert.Equal(
        Restored(Stored, "on").Run(White(Rate, 1), Rate, block: 7),
        Restored(Stored, "on").Run(White(Rate, 1), Rate, block: 4096));

    [Theory]
    [InlineData(0.49, true)]
    [InlineData(0.51, false)]
    public void ARestoredTextureWaitsHalfASecondForItsFreeze(double seconds, bool isPlayed)
    {
        Resynthesiser resynthesiser = Restored(Stored, "off");
        Assert.InRange(Process(resynthesiser, "off", new float[(int)(seconds * Rate)]).Rms(), 0, 1e-6);
        float[] opening = Process(resynthesiser, "on", new float[Rate / 100])[^(Rate / 250)..];
        Assert.Equal(isPlayed ? 0.1 : 0, opening.Rms(), 0.015);
        Assert.Equal(isPlayed, resynthesiser.Save() is not null);
    }

    [Fact]
    public void OnlyTheFreezeThatIsOnIsSavedAndItComesBackTheSame()
    {
        Resynthesiser resynthesiser = Restored(Stored, "on");
        Processor learner = resynthesiser;
        Process(resynthesiser, "on", new float[Rate]);
        Process(resynthesiser, "off", White(Rate, 1, 0.01));
        Assert.Null(learner.Save());
        Process(resynthesiser, "on", new float[Rate / 10]);
        Assert.True(learner.HasWork);
        Assert.Null(learner.Save());

        learner.Work();
        Assert.False(learner.HasWork);
        string saved = learner.Save()!;
        Assert.Equal(-40, Decibels(Process(resynthesiser, "on", new float[3 * Rate])[^Rate..].Rms()), 1.5);
        Assert.Equal(saved, learner.Save());

        Processor unprepared = new Resynthesiser();
        unprepared.Restore(saved);
        Assert.Equal(saved, unprepared.Save());
        Resynthesiser other = Restored(saved, "on", 48_000, 2);
        Assert.Equal(saved, other.Save());
        Assert.Equal(-40, Decibels(Process(other, "on", new float[96_000]).Rms()), 1.5);
        Assert.Equal(saved, other.Save());

        Process(resynthesiser, "off", new float[Rate / 100]);
        Assert.Null(learner.Save());
        Process(resynthesiser, "on", new float[Rate / 100]);
        Assert.Null(learner.Save());
    }

    [Fact]
    public void WhatIsLearntForAReleasedFreezeIsNotSavedForTheNext()
    {
        var resynthesiser = new Resynthesiser();
        resynthesiser.Prepare(new StreamFormat(Rate, 1));
        Process(resynthesiser, "off", White(Rate, 1));
        Process(resynthesiser, "on", new float[100]);
        Process(resynthesiser, "off", new float[100]);
        Process(resynthesiser, "on", new float[100]);
        resynthesiser.Work();
        Assert.Null(resynthesiser.Save());
        Process(resynthesiser, "on", new float[100]);
        resynthesiser.Work();
        Assert.NotNull(resynthesiser.Save());
    }

    [Theory]
    [InlineData("\n\"version\": 1", "\n\"version\": 2", "version 2 is from a newer release")]
    [InlineData(" \"version\": 1", " \"version\": 3", "texture.version 3 is from a newer release")]
    [InlineData("[1,0.5]", "[1,5]", "levels[1] must be a number from 0 to 1")]
    [InlineData("\"hz\": 250", "\"hz\": 0", "texture.tones[0].hz must be a number from 1")]
    public void DamageIsNamed(string from, string to, string message) => Assert.StartsWith(
        message, Assert.Throws<FormatException>(() => Restored(Stored.Replace(from, to), "on")).Message);

    private static Resynthesiser Restored(string json, string freeze, int rate = Rate, int channels = 1)
    {
        Resynthesiser resynthesiser = new Resynthesiser().With($"freeze={freeze}");
        resynthesiser.Restore(json);
        resynthesiser.Prepare(new StreamFormat(rate, channels));
        return resynthesiser;
    }

    private static float[] Process(Resynthesiser resynthesiser, string freeze, float[] samples)
    {
        resynthesiser.Freeze.Text = freeze;
        resynthesiser.Process(samples);
        return samples;
    }
}
