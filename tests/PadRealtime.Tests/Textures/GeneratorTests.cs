using PadRealtime.Engine;
using PadRealtime.Textures;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

public class GeneratorTests
{
    private const int Rate = 22_050;

    private static readonly TextureModel Stream = TextureModel.Preset("stream"), Fire = TextureModel.Preset("fire");

    public static TheoryData<string> Presets => [.. TextureModel.PresetNames];

    [Theory]
    [MemberData(nameof(Presets))]
    public void EveryPresetSoundsAtEveryRateAndNeverClips(string name)
    {
        foreach (int rate in (int[])[8_000, 192_000])
        {
            Assert.InRange(Play(TextureModel.Preset(name), 1, rate).Rms(), 0.001, 0.3);
        }

        Assert.InRange(Play(TextureModel.Preset(name), 2, Rate, "level=36 depth=2").Max(Math.Abs), 0.3, 0.99);
    }

    [Fact]
    public void TheSeedAloneDecidesTheSound()
    {
        float[] Sound(int seed, int block) =>
            new TextureGenerator { Seed = { Value = seed } }.Run(White(2 * Rate, block), Rate, channels: 2, block);
        Assert.True(Sound(5, 1).SequenceEqual(Sound(5, 4099)));
        Assert.Equal(0, Correlation(Sound(5, 64), Sound(6, 64)), 0.1);
    }

    [Fact]
    public void NoStretchComesAgain()
    {
        float[] sound = Play(Stream, 20, 8000), piece = sound[8000..9000];
        double likeness = Enumerable.Range(9000, sound.Length - 10_000).AsParallel()
            .Max(start => PadRealtime.Numerics.Lanes.Dot(piece.AsSpan(0, 992), sound.AsSpan(start, 992)));
        Assert.InRange(likeness / (992 * piece.Rms() * sound.Rms()), 0, 0.5);
    }

    [Theory]
    [InlineData(0, 0.9999, 1.0001)]
    [InlineData(0.5, 0.35, 0.55)]
    [InlineData(1, -0.05, 0.05)]
    public void WidthSetsTheCorrelationAndNotTheLevel(double width, double least, double most)
    {
        float[] stereo = Play(Stream, 8, Rate, FormattableString.Invariant($"width={width}"), channels: 2);
        float[] left = Make(8 * Rate, i => stereo[2 * i]), right = Make(8 * Rate, i => stereo[(2 * i) + 1]);
        Assert.InRange(Correlation(left, right), least, most);
        Assert.Equal(0, Decibels(right.Rms() / Play(Stream, 8, Rate).Rms()), 0.5);
    }

    [Fact]
    public void DepthAndBrightnessChangeTheCharacterAndNotTheLevel()
    {
        float[] plain = Play(Stream, 10, Rate), flat = Play(Stream, 10, Rate, "depth=0");
        float[] deep = Play(Stream, 10, Rate, "depth=1.5"), bright = Play(Stream, 10, Rate, "brightness=3");
        static double Depth(float[] sound) => Perception.Hear(sound, Rate).Bands[10..].Average(band => band.Depth);
        static double Tilt(float[] sound) =>
            Perception.Hear(sound, Rate).Bands is var bands ? bands[24].Power / bands[9].Power : 0;

        Assert.All([flat, deep, bright], (float[] sound) => Assert.Equal(0, Decibels(sound.Rms() / plain.Rms()), 1.5));
        Assert.Equal(Depth(White(10 * Rate, 1)), Depth(flat), 0.01);
        Assert.True(Depth(deep) > Depth(plain) + 0.02 && Depth(plain) > Depth(flat) + 0.02);
        double octaves = Math.Log2(TextureBands.Centres[24] / TextureBands.Centres[9]);
        Assert.Equal(3 * octaves, 10 * Math.Log10(Tilt(bright) / Tilt(plain)), 1.0);
        Assert.Equal(-12, Decibels(Play(Stream, 10, Rate, "level=-12").Rms() / plain.Rms()), 0.01);
    }

    [Fact]
    public void AMorphRunsFromOneTextureToTheOtherAtEvenPower()
    {
        float[] At(double amount) =>
            new TextureGenerator { Model = Stream, MorphTarget = Fire, Morph = { Value = amount } }
                .Run(new float[10 * Rate], Rate);
        Assert.True(At(0).SequenceEqual(Play(Stream, 10, Rate)));
        Assert.All(
            Perception.Hear(At(1), Rate).Bands.Zip(Perception.Hear(Play(Fire, 10, Rate), Rate).Bands).Take(10),
            pair => Assert.Equal(0, 10 * Math.Log10(pair.First.Power / pair.Second.Power), 2.0));
        Assert.Equal(0, Decibels(At(0.5).Rms() / double.Hypot(At(0).Rms(), At(1).Rms()) * Math.Sqrt(2)), 1.0);
    }

    [Fact]
    public void ControlsMoveWithoutClicksOrAllocation()
    {
        // Wind has next to nothing at the top, where a click would show.
        TextureModel wind = TextureModel.Preset("wind");
        var generator = new TextureGenerator { Model = wind, MorphTarget = wind };
        generator.Prepare(new StreamFormat(48_000, 2));
        Parameter[] live = [generator.Level, generator.Speed, generator.Morph, generator.Width, generator.Brightness];
        float[] sound = new float[8 * 48_000];
        var random = new Random(1);
        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < sound.Length; start += 2400)
            {
                Parameter parameter = live[random.Next(live.Length)];
                parameter.Value =
                    random.Next(2) == 0 ? parameter.Minimum : parameter.Default + (parameter.Minimum < 0 ? 0 : 0.3);
                generator.Process(sound.AsSpan(start, 2400));
            }
        }));

        Assert.InRange(sound.Zip(sound.Skip(2), (a, b) => Math.Abs(a - b)).Max() / sound.Max(), 0, 0.1);
    }
}
