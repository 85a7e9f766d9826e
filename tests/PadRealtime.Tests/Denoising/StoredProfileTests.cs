using System.Globalization;
using PadRealtime.Denoising;
using PadRealtime.Engine;

namespace PadRealtime.Tests.Denoising;

/// <summary>A learnt noise profile can be kept as text.</summary>
public class StoredProfileTests
{
    /// <summary>White noise with an RMS of 0.01 at 16 kHz. Every release must read this: never change it.</summary>
    private static readonly string Version1 = Kept.Text("Denoising/version1.json");

    [Fact]
    public void Version1IsRead()
    {
        float[] noise = White(16_000, 1, rms: 0.01), tone = Make(16_000, i => 0.05 * Math.Sin(i * 0.2));
        Assert.InRange(Decibels(Restored(Version1).Run(noise, 16_000).Rms() / 0.01), -18.5, -14);

        // Only a profile lets a note that is held from the start through.
        Assert.InRange(Decibels(Restored(Version1).Run(noise.Plus(tone), 16_000).Rms() / tone.Rms()), -0.5, 0.5);
    }

    [Fact]
    public void NothingIsSavedUntilSomethingIsLearnt()
    {
        var denoiser = new Denoiser();
        denoiser.Run(White(8_000, 1), 8_000);
        Assert.Null(denoiser.Save());
    }

    [Theory]
    [InlineData(44_100, 44_100)]
    [InlineData(44_100, 96_000)]
    [InlineData(123_457, 16_000)]
    public void AReloadGivesTheSameTextAndTheSameSound(int learntAt, int rate)
    {
        Denoiser learner = new Denoiser().With("learn=on");
        learner.Prepare(new StreamFormat(learntAt, 2));
        learner.Process(White(4 * learntAt, 1, rms: 0.01 * Math.Sqrt(learntAt / 48_000.0)));
        string json = learner.Save()!;
        Denoiser restored = Restored(json);
        Assert.Equal(json, restored.Save());

        float[] noise = White(rate, 2, rms: 0.01 * Math.Sqrt(rate / 48_000.0));
        float[] tone = Make(rate, i => 0.1 * Math.Sin(2 * Math.PI * 440 * i / rate));
        float[] output = restored.Run(tone.Plus(noise), rate);
        Assert.Equal(json, restored.Save());
        Assert.True(output.SequenceEqual(learner.With("learn=off").Run(tone.Plus(noise), rate)));
        Assert.InRange(Denoised.SiSdr(tone, output) - Denoised.SiSdr(tone, tone.Plus(noise)), 10, 20);
    }

    [Theory]
    [InlineData(StreamFormat.MinHostRate, 1e6f)]
    [InlineData(StreamFormat.MaxHostRate, 1e6f)]
    [InlineData(StreamFormat.MaxHostRate, 1e-10f)]
    [InlineData(48_000, 1e-10f)]
    public void AnythingLearntCanBeRestored(int rate, float level)
    {
        Denoiser learner = new Denoiser().With("learn=on");
        learner.Prepare(new StreamFormat(rate, 1), upstreamLatency: 0);
        learner.Process(Make(rate / 10, _ => level));
        string json = learner.Save()!;
        Assert.Equal(json, Restored(json).Save());
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("noise", "texture", "format")]
    [InlineData("[0,31.25,1000,4000,8000]", "[5]", "at least 2")]
    [InlineData("[0,", "[-1,", "hz[0]")]
    [InlineData("4000", "1000.00001", "hz[3] must be higher")]
    [InlineData("8000", "1e39", "hz[4]")]
    [InlineData(",8000", "", "density")]
    [InlineData("[6.24999998E-09", "[0", "density[0]")]
    [InlineData("E-09]", "E+19]", "density[4]")]
    [InlineData("density", "power", "density is missing")]
    [InlineData("}", "", "JSON")]
    public void DamageIsNamedAndTheOldProfileStays(string good, string bad, string message)
    {
        Denoiser denoiser = Restored(Version1);
        NoiseProfile? before = denoiser.Profile;
        FormatException error =
            Assert.Throws<FormatException>(() => denoiser.Restore(Version1.Replace(good, bad)));
        Assert.Contains(message, error.Message);
        Assert.Same(before, denoiser.Profile);
    }

    [Fact]
    public void AnyAcceptedDocumentGivesFiniteSoundAndSavesAsItWasRead()
    {
        var random = new Random(3);
        double[] frequencies = [0, 1e-44, 1e-3, 20, 90, 1000, 1000.0001, 3999, 24_000, NoiseJson.HighestHertz];
        double[] densities = [NoiseJson.LeastDensity, 1e-20, 1e-9, 1, NoiseJson.MostDensity];
        static string List(IEnumerable<double> values) =>
            string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        for (int trial = 0; trial < 80; trial++)
        {
            random.Shuffle(frequencies);
            int count = random.Next(2, 6);
            Denoiser denoiser = Restored($$"""
                {"format": "padrealtime.noise", "version": 1, "hz": [{{List(frequencies.Take(count).Order())}}],
                "density": [{{List(random.GetItems(densities, count))}}]}
                """);
            float[] output = denoiser.Run(Chaos(20_000, trial), trial % 2 == 0 ? 8_000 : 48_000);
            Assert.True(Array.TrueForAll(output, float.IsFinite), $"trial {trial}");
            Assert.Equal(denoiser.Save(), Restored(denoiser.Save()!).Save());
        }
    }

    private static Denoiser Restored(string json)
    {
        var denoiser = new Denoiser();
        denoiser.Restore(json);
        return denoiser;
    }
}
