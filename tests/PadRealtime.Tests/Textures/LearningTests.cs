using PadRealtime.Engine;
using PadRealtime.Textures;
using PadRealtime.Textures.Learning;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

/// <summary>Models are learnt from sounds whose make-up is known, and must give it back.</summary>
public class LearningTests
{
    private const int Rate = 16_000, Length = 8 * Rate;

    [Fact]
    public void PlainNoiseComesBackPlainWithItsLevelAndColour()
    {
        float[] noise =
            White(Length, 1, rms: 0.01).Plus(Make(Length, _ => 0.03).Times(BandNoise(Length, 2000, 300, Rate, 2)));
        TextureModel model = Learn(noise);
        Assert.Empty(model.Tones);
        Assert.Empty(model.Rhythms);
        Assert.InRange(model.Impulses.PerSecond, 0, 1);
        foreach (int rate in (int[])[Rate, 44_100])
        {
            var played = Perception.Hear(Play(model, 10, rate), rate).Bands;
            foreach (var (wanted, got) in Perception.Hear(noise, Rate).Bands.Zip(played).SkipLast(2))
            {
                Assert.Equal(0, Decibels(Math.Sqrt(got.Power / wanted.Power)), 1.0);
                Assert.Equal(1, got.Depth / wanted.Depth, 0.2);
            }
        }
    }

    [Fact]
    public void BandsThatSwellTogetherStillDoAndOthersDoNot()
    {
        float[] shared = Envelope(Length, 0.05 * Rate, 3), apart = Envelope(Length, 0.05 * Rate, 4);
        float[] sound = shared.Times(BandNoise(Length, 500, 200, Rate, 5).Plus(BandNoise(Length, 4000, 1000, Rate, 6)))
            .Plus(apart.Times(BandNoise(Length, 1500, 400, Rate, 7)));
        TextureStatistics wanted =
            Perception.Hear(sound, Rate), got = Perception.Hear(Play(Learn(sound), 30, Rate), Rate);
        (int low, int middle, int high) =
            (TextureBands.Nearest(500), TextureBands.Nearest(1500), TextureBands.Nearest(4000));
        var slow = got.Modulation.Covariance(0, 16);
        double Together(int a, int b) => slow[a, b] / Math.Sqrt(slow[a, a] * slow[b, b]);

        Assert.InRange(Together(low, high), 0.8, 1);
        Assert.InRange(Together(low, middle), -0.35, 0.35);
        Assert.Equal(1, got.Bands[high].Depth / wanted.Bands[high].Depth, 0.12);
        Assert.Equal(wanted.Bands[high].Skew, got.Bands[high].Skew, 0.5);
        Assert.InRange(slow[high, high] / Math.Pow(got.Bands[high].Depth, 2), 0.7, 1);
    }

    [Fact]
    public void AHumStaysASteadyTone()
    {
        float[] hum = Make(
            Length, i => (0.05 * Math.Sin(Math.Tau * 60.3 * i / Rate)) + (0.01 * Math.Sin(Math.Tau * 1206 * i / Rate)));
        TextureModel model = Learn(hum.Plus(White(Length, 8, rms: 0.01)));
        Assert.Collection(
            model.Tones, low => Assert.Equal(60.3, low.Hertz, 0.1), high => Assert.Equal(1206, high.Hertz, 0.1));
        Assert.All(Play(model, 6, 48_000).Chunk(24_000).Skip(1), piece =>
        {
            Assert.Equal(0, Decibels(AmplitudeAt(piece, 60.3, 48_000) / 0.05), 1.5);
            Assert.Equal(0, Decibels(AmplitudeAt(piece, 1206, 48_000) / 0.01), 2.0);
        });
    }

    [Fact]
    public void ARotorKeepsItsBeatAndFollowsTheSpeed()
    {
        float[] rotor = Make(Length, i => 0.02 * Math.Exp(Math.Cos(Math.Tau * 13 * i / Rate))).Times(White(Length, 9));
        TextureModel model = Learn(rotor);
        Assert.Equal(13, model.Rhythms[0].Hertz, 0.05);
        Assert.InRange(model.Impulses.PerSecond, 0, 1);

        static double Beat(float[] sound, double hertz) =>
            sound.Times(sound).Chunk(Rate).Average(power => AmplitudeAt(power, hertz, Rate) / power.Average());
        Assert.Equal(1, Beat(Play(model, 8, Rate), 13) / Beat(rotor, 13), 0.15);
        Assert.Equal(1, Beat(Play(model, 8, Rate, "speed=2"), 26) / Beat(rotor, 13), 0.2);
    }

    [Fact]
    public void CracklesKeepTheirFastAttackAndSlowDecay()
    {
        var random = new Random(10);
        double level = 0;
        float[] crackles =
            Make(Length, _ => 0.003 + (level = (level * 0.99) + (random.Next(Rate / 12) == 0 ? 0.08 : 0)))
            .Times(White(Length, 11));
        static double Asymmetry(float[] sound) =>
            Perception.Hear(sound, Rate).Bands[15..].Average(band => band.Asymmetry);

        double wanted = Asymmetry(crackles), got = Asymmetry(Play(Learn(crackles), 20, Rate));
        double symmetric =
            Asymmetry(Play(TextureLearner.Learn(crackles, Rate, new Effort(8, 8, IsSymmetric: true)), 20, Rate));
        Assert.InRange(wanted, 1, 10);
        Assert.InRange(Math.Abs(got - wanted), 0, Math.Abs(symmetric - wanted) / 3);
    }

    [Fact]
    public void OfStereoTheLouderChannelIsLearntEvenIfAMixWouldCancel()
    {
        float[] noise = White(Rate, 12, rms: 0.1), stereo = Make(2 * Rate, i => noise[i / 2] * (i % 2 == 0 ? -0.9 : 1));
        stereo[1001] = float.NaN;
        TextureModel model = TextureModel.Learn([.. new float[4 * Rate], .. stereo, .. new float[Rate]], new(Rate, 2));
        Assert.Equal(0, Decibels(Play(model, 5, Rate).Rms() / 0.1), 0.5);
    }

    [Theory]
    [InlineData(0, 0, "silent")]
    [InlineData(0, 0.3, "silent")]
    [InlineData(0.4, 0, "less than half a second")]
    public void TooLittleSoundIsRefusedWithTheReason(double seconds, float offset, string reason)
    {
        float[] sound = [.. White((int)(seconds * Rate), 13, rms: 0.1), .. Make(2 * Rate, _ => offset)];
        Assert.Contains(
            reason, Assert.Throws<ArgumentException>(() => TextureModel.Learn(sound, new(Rate, 1))).Message);
    }

    [Theory]
    [InlineData(8_000, 0)]
    [InlineData(11_025, 1)]
    [InlineData(22_050, 2)]
    [InlineData(96_000, 3)]
    [InlineData(192_000, 4)]
    public void TheShortestAndStrangestSoundsGiveModelsThatPlay(int rate, int seed)
    {
        float[][] sounds =
        [
            White(rate / 2, seed, rms: 0.1),
            Make(rate / 2, i => Math.Sin(0.3 * i)),
            Make(rate, i => i % (rate / 150) == 0 ? 1 : 0),
            [.. White(rate / 2, seed, rms: 1e-3), .. Chaos(rate, seed)],
        ];
        foreach (float[] sound in sounds)
        {
            var excerpt = new TextureExcerpt(new StreamFormat(rate, 1));
            excerpt.Add(sound);
            Assert.Null(excerpt.Problem);
            TextureModel model = TextureLearner.Learn(excerpt.Sound(), rate, new Effort(3, 1));
            Assert.InRange(Play(model, 1, Rate).Rms(), 1e-7, 1);
        }
    }

    private static TextureModel Learn(float[] sound) => TextureLearner.Learn(sound, Rate, new Effort(10, 10));
}
