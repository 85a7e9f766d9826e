using PadRealtime.Analysis;
using PadRealtime.Engine;

namespace PadRealtime.Tests.Analysis;

[Trait("Kind", "Vector")]
public sealed class StretcherTests
{
    private const int Rate = 16_000;

    private static readonly StreamFormat Mono = new(Rate, 1);
    private static readonly int[] HitTimes = [1001, 8500, 14_777];

    public static TheoryData<double> Factors => [0.25, 0.8, 1.5, 4];

    [Fact]
    public void AnySoundInAnyPiecesGivesTheSameFiniteResultOfTheExactLength()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 80; trial++)
        {
            var format = new StreamFormat(random.GetItems([8000, 11_025, 48_000, 192_000], 1)[0], random.Next(1, 4));
            double factor = Math.Clamp(Math.Pow(10, (2.4 * random.NextDouble()) - 1.2), 0.1, 10);
            double window = 16 * Math.Pow(25, Math.Pow(random.NextDouble(), 3));
            int frames = (int)Math.Pow(30_000, Math.Sqrt(random.NextDouble())) - 1;
            float[] sound = Chaos(frames * format.Channels, trial);

            var stretcher = new Stretcher(format, factor, window);
            List<float> pieces = [];
            foreach (float[] piece in sound.Chunk(random.Next(1, 700) * format.Channels))
            {
                pieces.AddRange(stretcher.Process(piece));
            }

            pieces.AddRange(stretcher.Finish());
            Assert.Equal((int)((frames * factor) + 0.5) * format.Channels, pieces.Count);
            Assert.True(pieces.TrueForAll(float.IsFinite));
            Assert.True(pieces.SequenceEqual(Stretcher.Stretch(sound, format, factor, window)));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(Rate)]
    public void AFactorOfOneChangesNothing(int length)
    {
        float[] sound = Hits().Plus(White(Rate, 2, rms: 0.05))[..length];

        Assert.InRange(Snr(sound, Stretcher.Stretch(sound, Mono, 1)), 110, double.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void AChordKeepsItsPitchesAndLevelsAndGainsNothingElse(double factor)
    {
        double[] pitches = [220, 276, 332, 1500];
        float[] chord = pitches.Select(hertz => Tone(3 * Rate, hertz, Rate)).Aggregate(Signals.Plus);
        float[] stretched = Stretcher.Stretch(chord, Mono, factor), rest = stretched[(Rate / 4)..(Rate / 2)];

        foreach (double hertz in pitches)
        {
            double Along(double phase) => 2 * rest.Select((x, t) => x * Wave(t, phase)).Average();
            double Wave(int t, double phase) => Math.Cos((Math.Tau * hertz * t / Rate) - phase);
            (double cos, double sin) = (Along(0), Along(Math.PI / 2));
            Assert.Equal(0, Decibels(double.Hypot(cos, sin) / Tone(Rate, hertz, Rate).Max()), tolerance: 0.1);
            rest = Make(rest.Length, t => rest[t] - (cos * Wave(t, 0)) - (sin * Wave(t, Math.PI / 2)));
        }

        Assert.InRange(Decibels(rest.Rms() / chord.Rms()), -200, -35);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void NoiseKeepsItsLevel(double factor) =>
        Assert.Equal(0, Decibels(Stretcher.Stretch(White(4 * Rate, 1), Mono, factor).Rms()), tolerance: 0.3);

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    [InlineData(4)]
    public void AnAttackKeepsItsWaveformAndLandsOnTime(double factor)
    {
        float[] hits = Hits(), stretched = Stretcher.Stretch(hits, Mono, factor);
        foreach (int time in HitTimes)
        {
            // From 10 ms before it to 5 ms after. It is placed to within a block of the detector, 2 ms.
            int slack = (int)(32 * Math.Abs(factor - 1)) + 1;
            double match = Enumerable.Range((int)(time * factor) - slack, (2 * slack) + 1)
                .Max(at => Snr(hits[(time - 160)..(time + 80)], stretched[(at - 160)..(at + 80)]));
            Assert.InRange(match, 20, double.PositiveInfinity);
        }
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void ChannelsKeepTheirLevelsPolaritiesAndDelays(double factor)
    {
        const int Delay = 5;
        float[] sound = BandNoise(2 * Rate, 900, 600, Rate, seed: 1);
        float[] three = [.. sound.SelectMany((x, t) => (float[])[x, -0.5f * x, t < Delay ? 0 : sound[t - Delay]])];
        float[][] frames = [.. Stretcher.Stretch(three, new(Rate, 3), factor).Chunk(3)];
        float[] Channel(int channel, float gain = 1) => [.. frames.Select(frame => gain * frame[channel])];

        Assert.InRange(Snr(Channel(0), Channel(1, gain: -2)), 100, double.PositiveInfinity);
        Assert.InRange(Snr(Channel(0)[..^Delay], Channel(2)[Delay..]), 20, double.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void SilenceAndAConstantStayAsTheyAre(double factor)
    {
        float[] constant = Stretcher.Stretch(Make(2 * Rate, _ => 0.5), Mono, factor);

        Assert.All(Stretcher.Stretch(new float[Rate], Mono, factor), x => Assert.Equal(0, x));
        Assert.All(constant, x => Assert.Equal(0.5, x, tolerance: 0.005));
    }

    [Fact]
    public void HitsGetTheShortWindowAndHeldNotesTheLong()
    {
        Assert.Equal(50, Stretcher.ChooseWindow(Hits(), Mono));
        Assert.Equal(100, Stretcher.ChooseWindow(Buzz(Rate, 110, Rate), Mono));
    }

    [Fact]
    public void MisuseIsRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("factor", () => new Stretcher(Mono, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("factor", () => new Stretcher(Mono, 11));
        Assert.Throws<ArgumentOutOfRangeException>("window", () => new Stretcher(Mono, 2, window: 1));
        Assert.Throws<ArgumentOutOfRangeException>("format", () => new Stretcher(default, 2));
        Assert.Throws<ArgumentException>("samples", () => Stretcher.Stretch(new float[3], new(Rate, 2), 2));

        var finished = new Stretcher(Mono, 2);
        finished.Finish();
        Assert.Throws<InvalidOperationException>(() => finished.Process([0]).Length);
    }

    private static float[] Hits() => White(Rate, seed: 1, rms: 0.3)
        .Times(Make(Rate, t => HitTimes.Where(time => time <= t).Sum(time => Math.Exp((time - t) / 200.0))));
}
