using PadRealtime.Design.Events;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Tests.Events;

public sealed class EventLearningTests
{
    private const int Rate = 16_000, Onset = Rate / 10;

    /// <summary>After 0.1 s of silence: a mode that rings, and a burst of noise that does not.</summary>
    private static readonly float[] Impact =
    [
        .. new float[Onset],
        .. Tone(Rate / 2, 700, Rate).Times(Decay(0.1, 12))
            .Plus(BandNoise(Rate / 2, 4000, 1500, Rate, 1).Times(Decay(0.05, 40))),
    ];

    private static readonly Lazy<EventModel> Learnt = new(() => Learn(Impact, EventMethod.Lfm));

    [Fact]
    public void TheBandsPowersSumToTheSounds()
    {
        float[] sound = BandNoise(Rate, 2000, 2000, Rate, 2);
        var bank = new ErbBank(sound, Rate);

        Assert.Equal(1, Enumerable.Range(0, ErbBank.Bands).Sum(band => Math.Pow(bank.Read(band).Rms(), 2)), 0.02);
    }

    [Fact]
    public void TheEnvelopesKeepAnAttackAndItsDecay()
    {
        float[][] bands = BandEnvelopes.Measure(new ErbBank(Impact, Rate), default);
        double At(double seconds) => Math.Sqrt(bands[..10].Sum(band => Math.Pow(band[(int)(400 * seconds)], 2)));

        Assert.InRange(At(0.085), 0, 0.01);
        Assert.All([0.11, 0.2, 0.4], t =>
            Assert.Equal(Decibels(0.1 * Math.Exp(-12 * (t - 0.1))), Decibels(At(t)), 1.0));
    }

    [Fact]
    public void AnImpactRisesWithinTwoMillisecondsAndIsStoredWhole()
    {
        EventModel stored = EventModel.Parse(Learnt.Value.ToJson());
        Assert.Equal(Learnt.Value.ToJson(), stored.ToJson());
        Assert.All(Enumerable.Range(1, 5), seed =>
        {
            float[] sound = new EventPlayer { Model = stored }.With($"seed={seed}").Run(new float[Rate / 4], Rate);
            double[] levels = [.. sound.Chunk(Rate / 500).Select(cell => cell.Rms())];
            Assert.InRange(levels[0], 0.6 * levels.Max(), 1);
        });
    }

    [Fact]
    public void ACallKeepsItsGlide()
    {
        // Five harmonics that rise from 400 to 600 Hz in 0.3 s.
        float[] call = Make(Rate * 3 / 10, i => 0.05 * Math.Sin(Math.PI * i / (0.3 * Rate)) * Enumerable.Range(1, 5)
            .Sum(k => Math.Sin(Math.Tau * k * i / Rate * (400 + (100 * i / (0.3 * Rate)))) / k));
        EventModel model = EventModel.Parse(Learn(call, EventMethod.Nmf).ToJson());
        float[] sound = new EventPlayer { Model = model }.With("reconstruct=on").Run(new float[call.Length], Rate);
        int Pitch(int middle) => Enumerable.Range(350, 300)
            .MaxBy(hertz => TextureSounds.AmplitudeAt(sound[(middle - 320)..(middle + 320)], hertz, Rate));

        Assert.Equal(450, Pitch(1200), 15.0);
        Assert.Equal(550, Pitch(3600), 15.0);
    }

    [Fact]
    public void AModeBecomesASinusoidAndNoiseStaysNoise()
    {
        Carrier Nearest(int hertz) => Learnt.Value.Carriers.MinBy(carrier => Math.Abs(carrier.NoiseHertz - hertz))!;
        Tone mode = Nearest(700).Tones.MaxBy(tone => tone.Share);

        Assert.Equal(700, mode.Hertz, 2.0);
        Assert.InRange(mode.Share, 0.85, 1);
        Assert.InRange(Nearest(4000).NoiseShare, 0.8, 1);
    }

    [Fact]
    public void AToneBetweenTwoBandsKeepsItsLevelAtEverySeed()
    {
        float[] sound = Tone(Rate / 2, new ErbBank(Impact, Rate).Edge(8), Rate).Times(Decay(0.1, 12));
        EventModel model = Learn(sound, EventMethod.Nmf);

        Assert.All(Enumerable.Range(1, 8), seed => Assert.Equal(
            Decibels(sound.Rms()), Decibels(Play(model, $"reconstruct=on seed={seed}")[..sound.Length].Rms()), 1.0));
    }

    [Theory]
    [InlineData("Lfm")]
    [InlineData("Nmf")]
    [InlineData("Tnmf")]
    public void AReconstructionIsOnTheRecordingsClock(string method)
    {
        EventModel model = method == "Lfm" ? Learnt.Value : Learn(Impact, Enum.Parse<EventMethod>(method));
        float[] sound = Play(model, "reconstruct=on");

        Assert.Equal(0, sound[..(Onset - 200)].Rms());
        Assert.InRange(TextureSounds.Correlation(Outline(Impact), Outline(sound)), 0.95, 1);
        Assert.Equal(Decibels(Impact.Rms()), Decibels(sound.Rms()), 2.0);
    }

    [Fact]
    public void EachSeedIsAnotherImpactLikeTheRecording()
    {
        float[][] sounds = [.. Enumerable.Range(1, 12).Select(seed => Play(Learnt.Value, $"seed={seed}"))];

        Assert.Equal(12, sounds.DistinctBy(sound => sound[500]).Count());
        Assert.All(sounds, sound =>
        {
            Assert.Equal(Decibels(Impact.Rms()), Decibels(sound.Rms()), 2.5);
            Assert.InRange(TextureSounds.Correlation(Outline(Impact[Onset..]), Outline(sound[..^Onset])), 0.9, 1);
        });
    }

    [Fact]
    public void ATapRingsLikeTheRecordingEvenWhenTheRingingIsAllInTheForces()
    {
        float[] input = [.. White(Rate / 200, 1, 0.1), .. new float[Rate]];
        float[] sound = new EventPlayer { Model = Learn(Impact, EventMethod.Nmf) }.With("excite=on").Run(input, Rate);
        double fall = Decibels(sound[(Rate / 10)..][..800].Rms() / sound[(Rate / 5)..][..800].Rms());

        Assert.Equal(Decibels(Math.Exp(1.2)), fall, 3.0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AnyAudibleScrapGivesAModelThatLoadsAndSounds(int seed)
    {
        float[] scrap = [0, 0.5f, 0, .. Chaos(300 * (seed - 1), seed).Select(x => Math.Clamp(x, -1, 1)), float.NaN];

        Assert.InRange(Play(Learn(scrap, EventMethod.Lfm), "").Rms(), 1e-6, 1);
    }

    [Fact]
    public void SilenceAndAConstantAreRefused() => Assert.All([0, 0.3f, float.NaN], value => Assert.Contains(
        "silent", Assert.Throws<InvalidDataException>(() => Learn(Make(Rate, _ => value), EventMethod.Lfm)).Message));

    [Fact]
    public void AProcessIsRecoveredFromItsOwnDraw()
    {
        float[] logs = new float[40_000];
        new LogProcess(1.5f, 6).AddDraw(new CounterRandom(3), 1, logs);
        var fit = LogProcess.Fit(logs, Make(logs.Length, _ => 1));

        Assert.Equal(1.5, logs.Rms(), 0.06);
        Assert.Equal(Math.Exp(-0.5), TextureSounds.Correlation(logs[6..], logs[..^6]), 0.03);
        Assert.Equal(1.5, fit.Deviation, 0.06);
        Assert.Equal(6, fit.Timescale, 0.3);
    }

    private static float[] Decay(double level, double perSecond) =>
        Make(Rate / 2, i => level * Math.Exp(-perSecond * i / Rate));

    private static float[] Outline(float[] sound) => [.. sound.Chunk(Rate / 100).Select(piece => (float)piece.Rms())];

    private static EventModel Learn(float[] sound, EventMethod method) =>
        EventJson.Read(EventJson.Write(EventLearner.Learn(sound, Rate, 2, method, default)));

    private static float[] Play(EventModel model, string settings) =>
        new EventPlayer { Model = model }.With(settings).Run(new float[Impact.Length], Rate);
}
