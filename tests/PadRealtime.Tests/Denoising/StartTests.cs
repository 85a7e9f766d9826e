using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Tests.Shared.Scenes;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Tests.Denoising;

/// <summary>The floor is found however a stream begins, and is kept through a mute.</summary>
public sealed class StartTests
{
    private const int Rate = 16_000;

    private static readonly float[] Hiss = White(6 * Rate, 1, rms: 0.02);

    [Theory]
    [InlineData(0.2)]
    [InlineData(1)]
    public void NoiseFallsSoonAfterAFadeIn(double seconds)
    {
        float[] faded = Make(Hiss.Length, i => Hiss[i] * Math.Min(1, i / (seconds * Rate)));
        var learner = new ProfileLearner(new StreamFormat(Rate, 1));
        learner.Add(faded);

        Assert.InRange(Fall(faded, from: seconds + 0.2), 14, 19);
        Assert.Null(Assert.Single(learner.Opening));
    }

    [Fact]
    public void ASwellAfterTheFirstNoteIsNotAFadeIn()
    {
        float[] note = Tone(Hiss.Length, 440, Rate).Times(Make(Hiss.Length, i => i is > 4000 and < 12_000 ? 0.2 : 0));
        float[] swell = White(Hiss.Length, 2, rms: 0.15)
            .Times(Make(Hiss.Length, i => Math.Pow(Math.Sin(Math.PI * Math.Clamp((i / (2.0 * Rate)) - 1, 0, 1)), 2)));

        Assert.InRange(Fall(Hiss.Plus(note).Plus(swell), from: 2.5), 0, 2);
    }

    [Fact]
    public void NoiseFallsAtOnceAfterAMuteOfDither()
    {
        float[] muted = Make(Hiss.Length, i => Hiss[i] * (i / Rate is 2 or 3 ? 0.001 : 1));

        Assert.InRange(Fall(muted, from: 4), 15, 19);
    }

    [Fact]
    public void ALookAheadSavesTheFirstWord()
    {
        float[] voice = new float[Studio.Length];
        Studio.Add(voice, new Studio(7, Rate).Speech(0.2), -26);
        voice = voice[Array.FindIndex(voice, x => x > voice.Max() / 3)..][..(4 * Rate)];
        float[] noisy = voice.Plus(White(voice.Length, 2, rms: 0.002));
        var learner = new ProfileLearner(new StreamFormat(Rate, 1));
        learner.Add(noisy);

        var denoiser = new Denoiser();
        denoiser.Preview(learner);
        float[] primed = denoiser.Run(noisy, Rate);

        double Score(float[] sound) => SiSdr(voice[..Rate], sound[..Rate]);
        Assert.True(Score(primed) > Score(noisy) - 1, $"{Score(primed)} from {Score(noisy)}");
        Assert.True(Score(primed) > Score(Denoise(noisy, Rate)) + 3, $"{Score(primed)}, {Score(Denoise(noisy, Rate))}");
    }

    [Fact]
    public void UltrasonicSweepsAreKept()
    {
        const int Fast = 384_000;
        float[] calls = Make(2 * Fast, i => (double)i / Fast % 0.08 is < 0.005 and double t
            ? 0.1 * Math.Sin(2 * Math.PI * ((95_000 * t) - (5e6 * t * t))) * Math.Sin(Math.PI * t / 0.005)
            : 0);
        float[] noisy = calls.Plus(White(calls.Length, 3, rms: 0.01));

        Assert.True(SiSdr(calls, Denoise(noisy, Fast)) > SiSdr(calls, noisy) + 5);
    }

    private static double Fall(float[] input, double from)
    {
        Range second = (int)(from * Rate)..(int)((from + 1) * Rate);
        return Decibels(input[second].Rms() / Denoise(input, Rate)[second].Rms());
    }
}
