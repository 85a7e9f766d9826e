using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Tests.Shared.Scenes;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Tests.Denoising;

/// <summary>
/// What the denoiser does to sound. The scenes' seeds are outside those that the gain rule was fitted to.
/// </summary>
public class QualityTests
{
    private const int Rate = 16_000, Seed = 1_000_000;

    private static readonly float[] Hiss = White(10 * Rate, 1, rms: 0.01);

    [Theory]
    [InlineData("speech", "", 7)]
    [InlineData("speech", "lag=12", 5.5)]
    [InlineData("music", "", 5)]
    [InlineData("birds", "", 12)]
    public void ASoundInHissComesOutCleaner(string kind, string settings, double gain)
    {
        float[] clean = Sound(kind, start: 0.5), noisy = clean.Plus(White(clean.Length, 2, rms: 0.017));
        Assert.InRange(SiSdr(clean, Denoise(noisy, Rate, settings)) - SiSdr(clean, noisy), gain, 30);
    }

    [Theory]
    [InlineData("speech")]
    [InlineData("music")]
    [InlineData("birds")]
    public void CleanSoundThatIsAlreadyUnderWayIsLeftAlone(string kind)
    {
        float[] clean = Sound(kind, start: -0.2);
        Assert.InRange(SiSdr(clean, Denoise(clean, Rate)), 18, 200);
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(22_050)]
    [InlineData(44_100)]
    [InlineData(96_000)]
    [InlineData(192_000)]
    public void AVoiceGainsAsMuchAtAnyRate(int rate)
    {
        // Syllables of a buzz, in noise that has the same density at every rate.
        float[] syllables = Make(3 * rate, i => 0.05 * Math.Max(0, Math.Sin((11.0 * i / rate) - 3.5)));
        float[] clean = syllables.Times(Buzz(3 * rate, 140, rate));
        float[] noisy = clean.Plus(White(3 * rate, 3, rms: 0.01 * Math.Sqrt(rate / 8000.0)));
        Assert.InRange(SiSdr(clean, Denoise(noisy, rate, "reduction=40")), 12, 30);
    }

    [Theory]
    [InlineData("reduction=6", 6)]
    [InlineData("", 18)]
    [InlineData("lag=12", 18)]
    public void HissIsTurnedDownEvenlyWithNoMusicalNoise(string settings, double reduction)
    {
        float[] before = Hiss[(2 * Rate)..^Rate], after = Denoise(Hiss, Rate, settings)[(2 * Rate)..^Rate];
        Assert.Equal(reduction, Decibels(before.Rms() / after.Rms()), 1.0);
        Assert.InRange(Perception.KurtosisRatio(before, after, Rate), 0.9, 1.2);
    }

    [Fact]
    public void HissAfterDigitalSilenceIsCaughtAtOnceAndSilenceDoesNotResetIt()
    {
        float[] silence = new float[5 * Rate], output = Denoise([.. silence, .. Hiss, .. silence, .. Hiss], Rate);
        Assert.All(output[..(4 * Rate)], sample => Assert.Equal(0, sample));
        Assert.InRange(Decibels(0.01 / output[(6 * Rate)..(7 * Rate)].Rms()), 15, 19);
        Assert.InRange(Decibels(0.01 / output[(20 * Rate)..(21 * Rate)].Rms()), 15, 19);
        Assert.InRange(output.Max(Math.Abs), 0, Hiss.Max(Math.Abs));
    }

    [Theory]
    [InlineData("adaptation=1", 2, 14, 19)]
    [InlineData("", 6, 13, 19)]
    [InlineData("adaptation=30", 6, 0, 10)]
    public void TheFloorFollowsNoiseThatJumpsUpAtTheChosenSpeed(string settings, int seconds, double least, double most)
    {
        float[] output = Denoise([.. White(20 * Rate, 4, rms: 0.001), .. Hiss], Rate, settings);
        Assert.InRange(Decibels(0.01 / output.Skip((20 + seconds) * Rate).Take(Rate).Rms()), least, most);
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(16_000)]
    [InlineData(44_100)]
    public void WithAProfileFromAnyRateANoteHeldFromTheStartSurvives(int profileRate)
    {
        float[] noise = White(2 * profileRate, 5, rms: 0.01 * Math.Sqrt((double)profileRate / Rate));
        NoiseProfile profile = NoiseProfile.Learn(noise, new StreamFormat(profileRate, 1));
        float[] note = Make(Hiss.Length, i => 0.03 * Math.Sin(2 * Math.PI * 440 * i / Rate));
        float[] output = Denoise(note.Plus(Hiss), Rate, profile: profile)[^(2 * Rate)..];
        Assert.Equal(0, Decibels(output.Rms() / note.Rms()), 0.7);
        Assert.InRange(SiSdr(note[^(2 * Rate)..], output), 17, 40);
    }

    [Fact]
    public void TheLearnSwitchRemovesAHumAndItsProfileSurvivesANewFormat()
    {
        static float[] Hum(int rate, int channels) =>
            Make(3 * rate * channels, i => 0.03 * Math.Sin(700.0 * (i / channels) / rate));
        var denoiser = new Denoiser();
        denoiser.Prepare(new StreamFormat(Rate, 1));
        denoiser.Process(White(3 * Rate, 6, rms: 1e-4));
        denoiser.Learn.Text = "on";
        denoiser.Process(Hum(Rate, 1));
        denoiser.Learn.Text = "off";
        float[] live = Hum(Rate, 1);
        denoiser.Process(live);
        Assert.InRange(Decibels(Hum(Rate, 1).Rms() / live[Rate..].Rms()), 12, 19);

        // Without the profile, a tone that starts after a quiet second would be kept as a note.
        float[] later = [.. White(3 * 48_000, 7, rms: 1e-4), .. Hum(48_000, 3)];
        Assert.InRange(Decibels(later[^144_000..].Rms() / denoiser.Run(later, 48_000, 3)[^144_000..].Rms()), 10, 19);
        denoiser.IgnoreProfile.Text = "on";
        Assert.InRange(Decibels(later[^144_000..].Rms() / denoiser.Run(later, 48_000, 3)[^144_000..].Rms()), 0, 6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void TooLittleNoiseMakesNoProfile(int samples) => Assert.Contains(
        "quarter of a second",
        Assert.Throws<ArgumentException>(
            () => NoiseProfile.Learn([.. new float[Rate], .. Hiss[..samples]], new(Rate, 1))).Message);

    [Fact]
    public void APannedSourceKeepsItsPlaceAndEachChannelIsCleaned()
    {
        float[] clean = Sound("speech", start: 0.5), noisy = clean.Plus(White(clean.Length, 8, rms: 0.017));
        float[] panned =
            new Denoiser().Run(Make(2 * noisy.Length, i => noisy[i / 2] * (i % 2 == 0 ? 1 : -0.25)), Rate, 2);
        Assert.InRange(panned.Chunk(2).Select(frame => frame[0] + (4 * frame[1])).Rms() / panned.Rms(), 0, 1e-5);

        float[] apart = Make(2 * clean.Length, i => clean[i / 2]).Plus(White(2 * clean.Length, 9, rms: 0.017));
        float[] left = [.. new Denoiser().Run(apart, Rate, 2).Where((_, i) => i % 2 == 0)];
        Assert.InRange(SiSdr(clean, left) - SiSdr(clean, noisy), 7, 30);
    }

    [Fact]
    public void TheResultScalesWithTheInput()
    {
        float[] noisy = Sound("speech", start: 0.5).Plus(White(Studio.Length, 10, rms: 0.017));
        Assert.InRange(SiSdr(Denoise(noisy, Rate), Denoise(Make(noisy.Length, i => noisy[i] * 1e-4), Rate)), 60, 200);
    }

    private static float[] Sound(string kind, double start)
    {
        var studio = new Studio(Seed, Rate);
        float[] sound = new float[Studio.Length];
        Func<double, float[]> play = kind == "speech" ? studio.Speech : kind == "music" ? studio.Music : studio.Birds;
        Studio.Add(sound, play(start), -30);
        return sound;
    }
}
