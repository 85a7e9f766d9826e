using Xunit.Abstractions;

namespace PadRealtime.Tests.Filterbanks;

/// <summary>
/// Grouping as inference (Turner 2010, 6.2). One listener hears both a stimulus and its control. A seed sets the
/// tones' phases and the noise. Times are in ms, which are samples.
/// </summary>
public sealed class SceneAnalysisTests(ITestOutputHelper output)
{
    private const double EarNoise = 0.1;

    private static readonly Listener LowOrHigh = new(EarNoise, new(200, -8, 150, 80), new(200, -8, 150, 120));

    private static readonly Source Noise = new(15, -1, 60, 50, 100, 150);

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TonesCloseInTimeFormOneStream(int seed)
    {
        var random = new Random(seed);
        double Fusion(int gap) => FusionOf(Alternate(120, tone: 100, gap, isJoined: false, random), random);

        AssertContrast(stimulus: Fusion(gap: 10), atLeast: 0.9, control: Fusion(gap: 300), atMost: 0.1);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TonesJoinedByGlidesFormOneStream(int seed)
    {
        var random = new Random(seed);
        double Fusion(bool isJoined) => FusionOf(Alternate(140, tone: 70, gap: 130, isJoined, random), random);

        AssertContrast(stimulus: Fusion(isJoined: true), atLeast: 0.9, control: Fusion(isJoined: false), atMost: 0.2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TonesThatSwellTogetherAreOneSource(int seed)
    {
        const int Length = 800;
        var random = new Random(seed);
        var listener = new Listener(EarNoise, new(100, -4, 30, 80, 180), new(100, -4, 30, 80), new(100, -4, 30, 180));
        double SharedPart(int lag)
        {
            float[] Swelling(double hertz, int delay) =>
                Sine(Length, _ => hertz, random).Times(Swell(Length, 400, delay));
            double[][] heard = listener.Hear(Swelling(80, 0).Plus(Swelling(180, lag)), random);
            double both = 2 * Power(heard[0], 100..700);
            return both / (both + Power(heard[1], 100..700) + Power(heard[2], 100..700));
        }

        AssertContrast(stimulus: SharedPart(lag: 0), atLeast: 0.9, control: SharedPart(lag: 200), atMost: 0.1);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AToneIsHeardThroughNoiseThatFillsItsGap(int seed)
    {
        const int Length = 1000;
        var random = new Random(seed);
        var listener = new Listener(EarNoise, new(100, -3, 3, 100), Noise);
        float[] gap = Gate(Length, 390, 610);
        double LevelInGap(double noise)
        {
            float[] tone = Sine(Length, _ => 100, random).Times(Outside(gap));
            double[] heard = listener.Hear(tone.Plus(Masker(Length, noise, random).Times(gap)), random)[0];
            return Math.Sqrt(2 * Power(heard, 480..520) / (Power(heard, 100..300) + Power(heard, 700..900)));
        }

        AssertContrast(stimulus: LevelInGap(noise: 3), atLeast: 0.5, control: LevelInGap(noise: 0), atMost: 0.35);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ModulatingAMaskerReleasesATone(int seed)
    {
        const int Length = 1000;
        var random = new Random(seed);
        var listener = new Listener(EarNoise, new(100, -5, 3, 100), Noise);
        float[] tone = Sine(Length, _ => 100, random).Times(Make(Length, _ => 0.25));
        float[] steady = Masker(Length, 1.4, random), swell = Swell(Length, 100, 0);
        double rms = swell.Rms();
        float[] modulated = steady.Times(Make(Length, t => swell[t] / rms));
        double Level(float[] sound) => Math.Sqrt(Power(listener.Hear(sound, random)[0], ..));
        double alone = Level(tone), released = Level(tone.Plus(modulated)) / alone;

        AssertContrast(stimulus: released, atLeast: 0.6, control: Level(tone.Plus(steady)) / alone, atMost: 0.3);
        AssertContrast(stimulus: released, atLeast: 0.6, control: Level(modulated) / alone, atMost: 0.3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnOldToneCapturesItsHarmonicFromANewChord(int seed)
    {
        const int Length = 500;
        var random = new Random(seed);
        Source Of(params double[] centres) => new(100, -3, 30, centres);
        var listener = new Listener(EarNoise, Of(160), Of(80, 240), Of(80, 160, 240), Of(160, 320));
        float[] middle = Gate(Length, 170, 330);
        double Captured(bool hasOctave)
        {
            float[] Partial(double hertz) => Sine(Length, _ => hertz, random);
            float[] sound = Partial(160).Plus(Partial(80).Plus(Partial(240)).Times(middle));
            sound = hasOctave ? sound.Plus(Partial(320).Times(Outside(middle))) : sound;
            double[] powers = [.. listener.Hear(sound, random).Select(envelope => Power(envelope, 200..300))];

            // The old tone's share of 160 Hz, and the new pair's share of 80 and 240 Hz.
            return ((powers[0] / (powers[0] + powers[2] + powers[3])) + (powers[1] / (powers[1] + powers[2]))) / 2;
        }

        AssertContrast(Captured(hasOctave: false), atLeast: 0.9, control: Captured(hasOctave: true), atMost: 0.1);
    }

    /// <summary>1 when one source has all of the inner four of six tones, and 0 when each has its own.</summary>
    private static double FusionOf(float[] sixTones, Random random)
    {
        double[][] heard = LowOrHigh.Hear(sixTones, random);
        double[] shares = [.. Enumerable.Range(1, 4).Select(tone => ((2 * tone) + 1) * sixTones.Length / 12)
            .Select(t => heard[0][t] * heard[0][t] / heard.Sum(envelope => envelope[t] * envelope[t]))];
        return Math.Max(shares.Min(), 1 - shares.Max());
    }

    /// <summary>Six tones, at 80 Hz and a higher pitch by turns, with silences or glides between them.</summary>
    private static float[] Alternate(double high, int tone, int gap, bool isJoined, Random random)
    {
        int slot = tone + gap, length = 6 * slot;
        double Hertz(int t)
        {
            double fromLowTone = Math.Abs(Math.IEEERemainder(t - (slot / 2.0), 2 * slot));
            return double.Lerp(80, high, Math.Clamp((fromLowTone - (tone / 2.0)) / gap, 0, 1));
        }

        float[] each = Gate(slot, gap / 2, slot - (gap / 2));
        return Sine(length, Hertz, random)
            .Times(isJoined ? Gate(length, gap / 2, length - (gap / 2)) : Make(length, t => each[t % slot]));
    }

    private static float[] Sine(int length, Func<int, double> hertz, Random random)
    {
        double turns = random.NextDouble();
        return Make(length, t => Math.Sin(Math.Tau * (turns += hertz(t) / Listener.Rate)));
    }

    private static float[] Masker(int length, double rms, Random random) =>
        BandNoise(length, centre: 100, width: 300, Listener.Rate, random.Next()).Times(Make(length, _ => rms));

    private static float[] Gate(int length, int start, int end) =>
        Make(length, t => Math.Clamp(Math.Min(t - start, end - t) / 10.0, 0, 1));

    private static float[] Outside(float[] gate) => Make(gate.Length, t => 1 - gate[t]);

    private static float[] Swell(int length, int period, int delay) =>
        Make(length, t => (1 + Math.Sin(Math.Tau * (t - delay) / period)) / 2);

    private static double Power(double[] envelope, Range times) => envelope[times].Average(a => a * a);

    private void AssertContrast(double stimulus, double atLeast, double control, double atMost)
    {
        output.WriteLine($"stimulus {stimulus:F2}, control {control:F2}");
        Assert.InRange(stimulus, atLeast, double.MaxValue);
        Assert.InRange(control, 0, atMost);
    }
}
