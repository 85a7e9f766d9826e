using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Tests.Shared.Scenes;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Tests.Denoising;

/// <summary>Keeping speech, on a synthetic voice: the prior learnt only from real ones.</summary>
public class SpeechTests
{
    private const int Rate = 16_000, Start = 2 * Rate;
    private const string Speech = "keep=speech";

    private static readonly float[] Voice = Spoken(Rate), Typing = Keys(Rate);

    private static readonly float[] Noisy = Voice.Plus(Typing).Plus(White(Studio.Length, 1, rms: 0.003));

    [Fact]
    public void TypingIsRemovedWhereKeepingSoundLeavesIt()
    {
        Assert.InRange(Decibels(Typing.Rms() / Denoise(Typing, Rate, Speech).Rms()), 20, 46);
        Assert.InRange(SiSdr(Voice, Denoise(Noisy, Rate, Speech)) - SiSdr(Voice, Denoise(Noisy, Rate)), 4, 30);
    }

    [Theory]
    [InlineData(8_000, 40)]
    [InlineData(11_025, 0)]
    [InlineData(22_050, 12)]
    [InlineData(44_100, 64)]
    [InlineData(48_000, 24)]
    [InlineData(96_000, 32)]
    [InlineData(192_000, 40)]
    public void ItWorksAtAnyRateAndLag(int rate, int lag)
    {
        float[] voice = AtRate(Voice, rate), noisy = AtRate(Noisy, rate);
        Assert.InRange(SiSdr(voice, Denoise(noisy, rate, $"{Speech} lag={lag}")) - SiSdr(voice, noisy), 4, 30);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e3)]
    public void TheResultScalesWithTheInput(double gain) => Assert.InRange(
        SiSdr(Denoise(Noisy, Rate, Speech), Denoise(Make(Noisy.Length, i => Noisy[i] * gain), Rate, Speech)), 50, 200);

    [Theory]
    [InlineData(0)]
    [InlineData(2e-5)]
    public void AQuietVoiceIsHeardAtOnceAfterALoudOneAndALongMute(double dither)
    {
        float[] quiet = Make(Rate, i => Voice[Start + i] / 30), mute = White(60 * Rate, 2, dither / 30);
        float[] output = Denoise([.. Noisy, .. mute, .. quiet], Rate, Speech)[^Rate..];

        // The noise floor outlasts a mute, and this voice starts 10 dB under it.
        Assert.InRange(Decibels(output[..(Rate / 4)].Rms() / quiet[..(Rate / 4)].Rms()), -3, 0.5);
    }

    [Theory]
    [InlineData("", 45)]
    [InlineData("reduction=18", 18)]
    [InlineData("reduction=6", 6)]
    public void TheReductionIsDeepUnlessItIsSet(string settings, double reduction)
    {
        float[] hiss = White(4 * Rate, 3, rms: 0.01), output = Denoise(hiss, Rate, $"{settings} {Speech}");
        Assert.Equal(reduction, new Denoiser().With($"{settings} {Speech}").Reduction.Value);
        Assert.InRange(Decibels(0.01 / output[Start..^Rate].Rms()), 0.8 * reduction, reduction + 0.2);
    }

    [Theory]
    [InlineData("keep=speech")]
    [InlineData("keep=speech lag=12")]
    [InlineData("keep=sound lag=64")]
    public void TheGateSilencesThePauseAndClipsNoWord(string settings)
    {
        float[] open = Denoise(Noisy, Rate, settings), gated = Denoise(Noisy, Rate, $"{settings} gate=on");
        Assert.Equal(0, gated[Rate..(Start - (Rate / 10))].Rms());
        float[] lost = Make(Voice.Length, i => Voice[i] == 0 ? 0 : open[i] - gated[i]);
        Assert.InRange(lost.Rms() / Voice.Rms(), 0, 0.05);
    }

    [Fact]
    public void ActivityIsOnTheInputsClockBehindOtherStages()
    {
        var denoiser = new Denoiser { KeepActivity = true };
        new Chain(new Denoiser().With("lag=64 bypass=on"), denoiser).Run(Noisy, Rate);
        List<VoiceActivity> frames = [];
        while (denoiser.TryReadActivity(out VoiceActivity frame))
        {
            frames.Add(frame);
        }

        double onset = (double)Array.FindIndex(Voice, sample => Math.Abs(sample) > 0.02) / Rate;
        Assert.Equal(Noisy.Length / 128, frames.Count);
        Assert.InRange(frames[0].Time, 0, 0.008);
        Assert.Equal(onset, frames.First(frame => frame.Time > 1 && frame.IsSpeech).Time, 0.1);
        Assert.InRange(
            frames.Where(frame => Voice.Skip((int)(frame.Time * Rate)).Take(128).Rms() > 0.02)
                .Average(frame => frame.Probability),
            0.9,
            1);
    }

    private static float[] Spoken(int rate)
    {
        float[] voice = new float[Studio.Length];
        Studio.Add(voice, new Studio(1_000_000, rate).Speech((double)Start / Rate), -30);
        return voice;
    }

    private static float[] Keys(int rate)
    {
        var studio = new Studio(1_000_001, rate);
        float[] clicks = new float[Studio.Length], keys = new float[Studio.Length];
        for (double time = 0.05; time < studio.Seconds; time += studio.Between(0.06, 0.3))
        {
            studio.Burst(clicks, time, 0.06, studio.Around(1000, 3000), 2000, t => Math.Exp(-150 * t));
        }

        Studio.Add(keys, clicks, -33);
        return keys;
    }

    /// <summary>By a windowed sinc.</summary>
    private static float[] AtRate(float[] sound, int rate) => Make(5 * rate, i =>
    {
        double centre = (double)i * Rate / rate, width = Math.Max(1, (double)Rate / rate), reach = 6 * width, sum = 0;
        for (int n = Math.Max(0, (int)(centre - reach) + 1); n < centre + reach; n++)
        {
            double taper = 1 - Math.Pow((n - centre) / reach, 2);
            sum += sound[n] * MathNet.Numerics.Trig.Sinc((n - centre) / width) * taper * taper * taper / width;
        }

        return sum;
    });
}
