using PadRealtime.Denoising;
using PadRealtime.Denoising.Hum;
using PadRealtime.Spectral;
using PadRealtime.Tests.Shared.Scenes;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Tests.Denoising;

public class HumTests
{
    private const int Rate = 16_000, Length = Studio.Length;

    private static readonly float[] Hiss = White(Length, 1, rms: 3e-4);

    [Theory]
    [InlineData(50, 20, "reduction=18", 18)]
    [InlineData(60.2, 20, "reduction=30", 30)]
    [InlineData(49.8, 3, "reduction=18 lag=0", 18)]
    [InlineData(60, 1, "reduction=12 lag=64", 12)]
    [InlineData(50, 60, "keep=speech reduction=24", 24)]
    public void HumFallsByTheReductionAloneAndUnderAVoice(
        double hertz, int harmonics, string settings, double reduction)
    {
        float[] hum = Mains.Buzz(Length, hertz, Rate, rms: 0.01, seed: 2, harmonics), voice = [.. Hiss];
        Studio.Add(voice, new Studio(1_000_000, Rate).Speech(start: 3), -30);
        float[] alone = Denoise(hum.Plus(Hiss), Rate, settings);

        Assert.Equal(reduction, Decibels(0.01 / alone[(4 * Rate)..^Rate].Rms()), 1.0);
        Assert.Equal(reduction, Mains.Fall(hum, voice, 4 * Rate, sound => Denoise(sound, Rate, settings)), 2.5);
    }

    [Fact]
    public void EachChannelHasItsOwnHumAtAnyBlockSize()
    {
        float[] left = Mains.Buzz(Length, 60, Rate, 0.01, seed: 3), right = Mains.Buzz(Length, 60, Rate, 0.01, seed: 4);
        float[] stereo = Make(2 * Length, i => (i % 2 == 0 ? left : right)[i / 2] + Hiss[i % Length]);
        float[] output = new Denoiser().With("reduction=30").Run(stereo, Rate, channels: 2);

        Assert.Equal(30, Decibels(0.01 / output[(8 * Rate)..^Rate].Rms()), 1.0);
        Assert.True(output.SequenceEqual(new Denoiser().With("reduction=30").Run(stereo, Rate, channels: 2, block: 7)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3e-4)]
    public void HumThatStopsLeavesNoGhost(double hiss)
    {
        float[] hum = Mains.Buzz(Length, 50, Rate, rms: 0.03, seed: 5).Plus(Hiss);
        float[] after = Denoise([.. hum, .. White(Rate, 6, hiss)], Rate)[^(Rate * 9 / 10)..];
        Assert.InRange(after.Rms(), 0, hiss);
    }

    [Fact]
    public void VoicesAndMusicAreNotTakenForHum() => Assert.All(Enumerable.Range(1_000_000, 12), seed =>
    {
        var (studio, layout) = (new Studio(seed, Rate), new StftLayout(Rate));
        float[] sound = [.. Hiss];
        Studio.Add(sound, seed % 2 == 0 ? studio.Music(start: 0) : studio.Speech(start: 0), -30);
        (var stft, var canceller) =
            (new Stft(layout, new RealFft(layout.FftSize)), new HumCanceller(layout, 1, layout.Length));
        foreach (float[] hop in sound.Chunk(layout.Hop))
        {
            hop.CopyTo(stft.Input);
            canceller.Step([stft]);
            Assert.True(canceller.Removed(0).IsEmpty);
        }
    });
}
