using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Engine;
using PadRealtime.Textures;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

/// <summary>A plugin cannot choose its rate, and validators try strange ones.</summary>
public class HostRateTests
{
    private const double Hertz = 250, ToneRms = 0.1, NoiseDensity = 1e-6;

    public static TheoryData<int> Rates { get; } =
    [
        StreamFormat.MinHostRate, 1235, 1499, 1500, 4321, 12_346, 45_679, 123_457, 384_000, 768_000, 1_234_568,
        StreamFormat.MaxHostRate,
    ];

    [Theory]
    [MemberData(nameof(Rates))]
    public void ATextureKeepsItsPitchAndItsLevels(int rate)
    {
        TextureModel rain = TextureModel.Preset("rain");
        var model = new TextureModel(
            [.. Enumerable.Repeat((float)(10 * Math.Log10(NoiseDensity)), TextureModel.SpectrumCells)],
            [new Tone((float)Hertz, (float)Decibels(ToneRms))],
            [.. rain.Bands.Select(_ => new BandShape(new float[Link.Knots], 0))],
            [],
            [],
            new Impulses(0, []));
        float[] sound = Process(Prepared(new TextureGenerator { Model = model }, rate), new float[rate]);

        double tone = AmplitudeAt(sound, Hertz, rate) / Math.Sqrt(2);
        Assert.Equal(0, Decibels(tone / ToneRms), 0.5);
        double Error(double from, double to) => 10 * Math.Log10(Density(sound, rate, from, to) / NoiseDensity);
        Assert.Equal(0, Error(60, 200), 1.5);
        Assert.Equal(0, Error(300, Math.Min(0.4 * rate, 16_000)), 1.5);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void EveryPresetPlaysWithTheControlsAtTheirEnds(int rate)
    {
        foreach ((int index, string preset) in TextureModel.PresetNames.Index())
        {
            TextureGenerator generator = new TextureGenerator { MorphTarget = TextureModel.Preset("fire") }.With(
                $"preset={preset} amount=0.5 " + (index % 2 == 0 ? "speed=10 depth=2 brightness=6" : "brightness=-6"));
            float[] sound = Process(Prepared(generator, rate), new float[rate / 8]);
            Assert.InRange(sound.Rms(), 1e-6, 0.9);
        }
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void ResynthesisAndItsFreezeKeepTheLevelAndThePitch(int rate)
    {
        Resynthesiser resynthesiser = Prepared(new Resynthesiser(), rate);
        float[] live = Process(resynthesiser, Hum(2, rate).Plus(White(2 * rate, 1, rms: 0.01)))[rate..];
        Assert.Equal(0, Decibels(live.Rms() / ToneRms), 2.0);
        Assert.True(Density(live, rate, 230, 270) > 30 * Density(live, rate, 60, 150));

        resynthesiser.Freeze.Text = "on";
        Process(resynthesiser, new float[rate / 100]);
        resynthesiser.Work();
        float[] frozen = Process(resynthesiser, new float[(rate < 16_000 ? 5 : 2) * rate])[^(rate / 2)..];
        Assert.Equal(0, Decibels(AmplitudeAt(frozen, Hertz, rate) / Math.Sqrt(2) / ToneRms), 1.0);
        Assert.Equal(0, Decibels(frozen.Rms() / ToneRms), 1.0);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void ADrivenTextureTakesTheLevelOfTheInput(int rate)
    {
        // A few narrow bands take longer to show their mean.
        float[] input = Hum(rate < 16_000 ? 30 : 1, rate);
        float[] output = Process(Prepared(new Resynthesiser().With("texture=rain"), rate), input);
        Assert.Equal(0, Decibels(output[(rate / 10)..].Rms() / ToneRms), 3.0);
    }

    [Fact]
    public void AnyLowRateFreezesAnyStream()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 12; seed++)
        {
            int rate = (int)(StreamFormat.MinHostRate * Math.Pow(8, random.NextDouble()));
            Resynthesiser resynthesiser = Prepared(new Resynthesiser().With("freeze-at=1"), rate);
            float[] live = Process(resynthesiser, [.. White(rate / 2, seed), .. Chaos(rate, seed)]);
            resynthesiser.Work();
            Assert.NotNull(resynthesiser.Save());
            Assert.DoesNotContain([.. live, .. Process(resynthesiser, new float[4 * rate])], x => !(Math.Abs(x) < 1));
        }
    }

    private static float[] Hum(int seconds, int rate) =>
        Make(seconds * rate, i => Math.Sqrt(2) * ToneRms * Math.Sin(Math.Tau * Hertz * i / rate));

    private static T Prepared<T>(T processor, int rate)
        where T : Processor
    {
        processor.Prepare(new StreamFormat(rate, 1), upstreamLatency: 0);
        return processor;
    }

    private static float[] Process(Processor processor, float[] samples)
    {
        processor.Process(samples);
        return samples;
    }

    /// <summary>The mean power per Hz between two frequencies.</summary>
    private static double Density(float[] sound, int rate, double from, double to)
    {
        int size = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)sound.Length);
        var bins = new System.Numerics.Complex[size];
        for (int i = 0; i < sound.Length; i++)
        {
            bins[i] = sound[i];
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        return bins[(int)(from * size / rate)..(int)(to * size / rate)].Average(bin => bin.Magnitude * bin.Magnitude)
            * 2 / rate / sound.Length;
    }
}
