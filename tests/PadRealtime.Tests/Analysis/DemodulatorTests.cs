using PadRealtime.Analysis;
using PadRealtime.Engine;

namespace PadRealtime.Tests.Analysis;

/// <summary>S-PAD and GP-PAD(1) on sounds whose envelopes are known.</summary>
public class DemodulatorTests
{
    private const int Rate = 8000, Length = 10 * Rate;

    private static readonly StreamFormat Mono = new(Rate, 1);
    private static readonly Demodulator GpPad = new();
    private static readonly float[] Truth = Softplus(40), Sound = Truth.Times(White(Length, 2));

    [Theory]
    [InlineData(3, 13)]
    [InlineData(15, 19)]
    [InlineData(50, 24)]
    public void GpPadRecoversItsOwnParameters(double timescaleMs, double leastSnr)
    {
        float[] truth = Softplus(timescaleMs);
        EnvelopeEstimate estimate = GpPad.Demodulate(truth.Times(White(Length, 2)), Mono);
        DemodulationParameters learnt = estimate.Parameters!;
        Assert.InRange(learnt.TimescaleMs / timescaleMs, 0.9, 1.1);
        Assert.InRange(learnt.Mean, 0.2, 1.8);
        Assert.InRange(Math.Sqrt(learnt.Variance), 1.6, 2.5);
        Assert.InRange(Math.Sqrt(learnt.CarrierVariance), 0.035, 0.065);
        Assert.InRange(Snr(truth, estimate.ToArray()), leastSnr, 40);
        Assert.InRange(Coverage(truth, estimate), 0.9, 0.98);
        float mean = truth.Average();
        Assert.Equal(truth.Select(a => a - mean).Rms() / mean, estimate.ModulationDepth, 0.03);
    }

    [Fact]
    public void SPadRecoversItsOwnParameters()
    {
        double x = 0, decay = Math.Exp(-1 / (0.03 * Rate));
        float[] steps = White(Length, 4, Math.Sqrt(1 - (decay * decay)));
        float[] truth = Make(Length, i => 0.01 * Math.Exp(x = (decay * x) + steps[i]));
        EnvelopeEstimate estimate =
            new Demodulator { Method = DemodulationMethod.SPad }.Demodulate(truth.Times(White(Length, 2)), Mono);
        Assert.InRange(estimate.Parameters!.TimescaleMs, 22, 40);
        Assert.InRange(estimate.Parameters.Variance, 0.75, 1.25);
        Assert.InRange(Math.Sqrt(estimate.Parameters.CarrierVariance), 0.008, 0.012);
        Assert.InRange(Coverage(truth, estimate), 0.9, 0.98);
    }

    [Theory]
    [InlineData("band", 100, 8)]
    [InlineData("band", 600, 14)]
    [InlineData("tone", 150, 28)]
    [InlineData("buzz", 100, 35)]
    public void AColouredCarrierIsNotTakenForTheEnvelope(string kind, double hertz, double leastSnr)
    {
        float[] carrier = kind switch
        {
            "band" => BandNoise(Length, 1200, hertz, Rate, 5),
            "tone" => Tone(Length, hertz, Rate),
            _ => Buzz(Length, hertz, Rate),
        };
        EnvelopeEstimate estimate = GpPad.Demodulate(Truth.Times(carrier), Mono);
        Assert.InRange(estimate.Parameters!.TimescaleMs, 32, 48);
        Assert.InRange(Snr(Truth, estimate.ToArray()), leastSnr, 60);
        Assert.InRange(Coverage(Truth, estimate), 0.85, 1);

        EnvelopeEstimate steady = GpPad.Demodulate(carrier, Mono);
        Assert.InRange(steady.ModulationDepth, 0, 0.06);
        Assert.InRange(steady.Parameters!.TimescaleMs, 500, 5000);
        Assert.Equal(1, steady.At(5).Envelope, 0.06);
    }

    [Theory]
    [InlineData(0.05, 5)]
    [InlineData(0.5, 32)]
    [InlineData(1, 10)]
    public void ATonesTremoloIsFound(double depth, double hertz)
    {
        float[] truth = Make(Length, i => 1 + (depth * Math.Sin(2 * Math.PI * hertz * i / Rate)));
        Assert.InRange(Snr(truth, GpPad.Demodulate(truth.Times(Tone(Length, 440, Rate)), Mono).ToArray()), 14, 80);
    }

    [Fact]
    public void NoiseDoesNotHideATonesSteadiness()
    {
        float[] noisy = Truth.Times(Tone(Length, 150, Rate)).Plus(White(Length, 6, 0.005));
        Assert.InRange(Snr(Truth, (GpPad with { NoiseRms = 0.005 }).Demodulate(noisy, Mono).ToArray()), 30, 80);
    }

    [Fact]
    public void RareCallsOverASteadyBackgroundAreNotMissed()
    {
        float[] truth = Make(6 * Length, i => 1e-3 + (0.1 * Math.Exp(-Math.Pow(((i % 157_001) - 70_000) / 300.0, 2))));
        Assert.InRange(Snr(truth, GpPad.Demodulate(truth.Times(White(truth.Length, 2)), Mono).ToArray()), 15, 60);
    }

    [Theory]
    [InlineData(1e-12f, 0)]
    [InlineData(1000, 0)]
    [InlineData(1, 0.4f)]
    public void TheResultScalesWithTheInputAndIgnoresItsOffset(float gain, float offset)
    {
        float[] moved = GpPad.Demodulate([.. Sound.Select(y => (gain * y) + offset)], Mono).ToArray();
        Assert.InRange(Snr(GpPad.Demodulate(Sound, Mono).ToArray(), [.. moved.Select(a => a / gain)]), 50, 400);
    }

    [Fact]
    public void ChannelsCountAsTheirMeanPower()
    {
        float[] stereo = Make(2 * Length, i => Sound[i / 2] * (i % 2 == 0 ? 1.4 : -0.2));
        float[] envelope = GpPad.Demodulate(stereo, new(Rate, 2)).ToArray();
        Assert.InRange(Snr(GpPad.Demodulate(Sound, Mono).ToArray(), envelope), 50, 400);
    }

    [Fact]
    public void AGapIsBridgedWithAWiderInterval()
    {
        static bool IsMissing(int frame) => frame % 2000 >= 1680;
        EnvelopeEstimate estimate = GpPad.Demodulate(Make(Length, i => IsMissing(i) ? double.NaN : Sound[i]), Mono);
        int[] gaps = [.. Enumerable.Range(0, Length - 2000).Where(IsMissing)];
        float[] envelope = estimate.ToArray();
        Assert.InRange(Snr([.. gaps.Select(i => Truth[i])], [.. gaps.Select(i => envelope[i])]), 15, 40);
        Assert.InRange(Coverage(Truth, estimate), 0.9, 0.98);
        Assert.InRange(Width(1840) / Width(840), 1.3, 5);

        double Width(int phase) => Enumerable.Range(0, Length / 2000)
            .Select(i => estimate.AtFrame((2000 * i) + phase)).Average(point => point.Upper - point.Lower);
    }

    [Fact]
    public void KnownNoiseIsLeftOut()
    {
        float[] noisy = Sound.Plus(White(Length, 6, 0.1));
        EnvelopeEstimate estimate = (GpPad with { NoiseRms = 0.1 }).Demodulate(noisy, Mono);
        Assert.InRange(Snr(Truth, estimate.ToArray()), 13, 30);
        Assert.InRange(Snr(Truth, GpPad.Demodulate(noisy, Mono).ToArray()), -5, 4);
        Assert.InRange(estimate.Parameters!.TimescaleMs, 32, 48);
        Assert.InRange(Coverage(Truth, estimate), 0.85, 0.99);
    }

    [Fact]
    public void SharedParametersMakeAPartAgreeWithTheWhole()
    {
        EnvelopeEstimate whole = GpPad.Demodulate(Sound, Mono);
        EnvelopeEstimate part = (GpPad with { Parameters = whole.Parameters }).Demodulate(Sound.AsSpan(30_000), Mono);
        Assert.Equal(whole.Parameters, part.Parameters);
        Assert.InRange(Snr(whole.ToArray()[32_000..], part.ToArray()[2000..]), 40, 200);
        Assert.Equal(7, (GpPad with { TimescaleMs = 7 }).Demodulate(Sound, Mono).Parameters!.TimescaleMs);
    }

    [Theory]
    [InlineData(DemodulationMethod.SPad)]
    [InlineData(DemodulationMethod.GpPad1)]
    [InlineData(DemodulationMethod.Stepwise)]
    public void LoudOnsetsAndDigitalSilenceAreFollowed(DemodulationMethod method)
    {
        float[] levels = [3e-4f, 0.3f, 0, 0.1f];
        float[] sound = Make(Length, i => levels[i / 4000 % 4]).Times(White(Length, 2));
        EnvelopeEstimate estimate = new Demodulator { Method = method }.Demodulate(sound, Mono);
        for (int stretch = 0; stretch < Length / 4000; stretch++)
        {
            float level = levels[stretch % 4];
            Assert.Equal(level, estimate.ToArray().Skip((4000 * stretch) + 400).Take(3200).Average(), 0.1 * level);
        }
    }

    [Theory]
    [InlineData(DemodulationMethod.SPad)]
    [InlineData(DemodulationMethod.GpPad1)]
    [InlineData(DemodulationMethod.Stepwise)]
    [InlineData(DemodulationMethod.GpPad2)]
    public void DigitalSilenceEndsAtItsFrameHoweverSlowTheEnvelope(DemodulationMethod method)
    {
        float[] sound = [.. new float[95_000], .. White(5000, 1, 0.1)];
        EnvelopeEstimate estimate = new Demodulator { Method = method }.Demodulate(sound, Mono);
        Assert.All(estimate.ToArray()[..95_000], value => Assert.Equal(0, value));
        Assert.All(estimate.ToArray()[95_000..], value => Assert.Equal(0.1, value, 0.01));
        Assert.Equal(Math.Sqrt(19), estimate.ModulationDepth, 0.05);
    }

    [Theory]
    [InlineData(0, 16)]
    [InlineData(0, 5000)]
    [InlineData(0.3, 20)]
    [InlineData(-0.7, 5000)]
    public void SilenceAndAConstantHaveNoEnvelope(double value, int frames)
    {
        EnvelopeEstimate estimate = GpPad.Demodulate(Make(frames, _ => value), Mono);
        Assert.Equal(new(0, 0, 0, 0), estimate.At(0));
        Assert.Equal(0, estimate.ModulationDepth);
    }

    [Fact]
    public void AnySoundGivesAnOrderedFiniteInterval()
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            int frames = (int)(16 * Math.Pow(1000, random.NextDouble()));
            float[] sound = [.. White(16, seed, Math.Pow(10, -random.Next(9))), .. Chaos(frames - 16, seed)];
            var demodulator = new Demodulator
            {
                Method = seed % 2 == 0 ? DemodulationMethod.GpPad1 : DemodulationMethod.SPad,
                TimescaleMs = seed % 3 == 0 ? Math.Pow(10, random.Next(-3, 9)) : null,
                NoiseRms = seed % 5 == 0 ? Math.Pow(10, random.Next(-9, 3)) : 0,
            };
            EnvelopeEstimate estimate = demodulator.Demodulate(sound, Mono);
            Assert.True(estimate.Parameters!.IsValid && double.IsFinite(estimate.ModulationDepth), $"seed {seed}");
            Assert.True(
                Enumerable.Range(0, frames).Select(estimate.AtFrame).All(point =>
                    point.Lower >= 0 && point.Lower <= point.Envelope && point.Envelope <= point.Upper
                    && float.IsFinite(point.Upper)),
                $"seed {seed}");
        }
    }

    [Fact]
    public void WhatCannotBeDemodulatedIsRefusedWithTheCause()
    {
        Assert.Contains("at least 16 samples, and there are 3", Refusal(GpPad, [1, 2, 3]));
        Assert.Contains("there are 0", Refusal(GpPad, Make(100, _ => double.NaN)));
        Assert.Contains("time-scale", Refusal(GpPad with { TimescaleMs = double.NaN }, Sound));
        Assert.Contains("noise", Refusal(GpPad with { NoiseRms = -1 }, Sound));
        Assert.Contains("parameters", Refusal(GpPad with { Parameters = new(10, 0, -1, 1) }, Sound));

        static string Refusal(Demodulator demodulator, float[] sound) =>
            Assert.Throws<ArgumentException>(() => demodulator.Demodulate(sound, Mono)).Message;
    }

    [Fact]
    public void ProgressRisesToOneAndTheWorkCanBeCancelled()
    {
        List<double> shares = [];
        GpPad.Demodulate(Sound, Mono, new ProgressListener(shares.Add));
        Assert.Equal(shares.Order(), shares);
        Assert.Equal((0, 1), (shares[0], shares[^1]));

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => GpPad.Demodulate(Sound, Mono, new ProgressListener(_ => source.Cancel()), source.Token));
    }

    private static float[] Softplus(double timescaleMs) => Array.ConvertAll(
        SmoothProcess(Length, timescaleMs * Rate / 1000, 1), z => 0.05f * MathF.Log(1 + MathF.Exp(1 + (2 * z))));

    private static double Coverage(float[] truth, EnvelopeEstimate estimate) => truth
        .Select((a, i) => estimate.AtFrame(i) is var point && point.Lower <= a && a <= point.Upper ? 1 : 0).Average();

    [Fact]
    public void AToneIsTrustedWhereItStandsOutOfNoise()
    {
        float[] sound = Truth.Times(Tone(Length, 600, Rate));
        double noise = sound.Rms() / 20;
        float[] noisy = sound.Plus(White(Length, 8, noise));
        Assert.InRange(Snr(Truth, (GpPad with { NoiseRms = noise }).Demodulate(noisy, Mono).ToArray()), 38, 80);
    }
}
