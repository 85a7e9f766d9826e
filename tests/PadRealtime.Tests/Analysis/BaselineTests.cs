using PadRealtime.Analysis;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Analysis;

public sealed class BaselineTests
{
    private const int Rate = 8000;

    [Theory]
    [InlineData(DemodulationMethod.Hilbert, 50)]
    [InlineData(DemodulationMethod.SquareLowPass, 35)]
    [InlineData(DemodulationMethod.Convex, 30)]
    public void AModulatedToneGivesItsEnvelopeAsRms(DemodulationMethod method, double decibels)
    {
        float[] truth = Make(2 * Rate, i => 0.1 * (1 + (0.5 * Math.Sin(2 * Math.PI * 3 * i / Rate))));

        EnvelopeEstimate estimate = new Demodulator { Method = method, TimescaleMs = 10 }
            .Demodulate(truth.Times(Tone(truth.Length, 977, Rate)), new(Rate, 1));

        Assert.InRange(Snr(truth[1000..^1000], estimate.ToArray()[1000..^1000]), decibels, 200);
        EnvelopePoint point = estimate.At(1);
        Assert.Equal((point.Envelope, point.Envelope), (point.Lower, point.Upper));
    }

    [Theory]
    [InlineData(DemodulationMethod.SquareLowPass, 12)]
    [InlineData(DemodulationMethod.Convex, 7)]
    public void TheTimescaleIsLearnt(DemodulationMethod method, double decibels)
    {
        float[] truth = Envelope(6 * Rate, 0.03 * Rate, 1);

        EnvelopeEstimate estimate =
            new Demodulator { Method = method }.Demodulate(truth.Times(White(truth.Length, 2)), new(Rate, 1));

        Assert.InRange(estimate.Parameters!.TimescaleMs, 20, 40);
        Assert.InRange(Snr(truth, estimate.ToArray()), decibels, 200);
    }

    [Fact]
    public void SquareAndLowPassSkipsMissingSamplesAndSubtractsNoise()
    {
        float[] sound = White(2 * Rate, 1, 0.04).Plus(White(2 * Rate, 2, 0.03));
        sound.AsSpan(Rate - 400, 800).Fill(float.NaN);
        var settings =
            new Demodulator { Method = DemodulationMethod.SquareLowPass, TimescaleMs = 300, NoiseRms = 0.03 };

        Assert.Equal(0.04, settings.Demodulate(sound, new(Rate, 1)).At(1).Envelope, 0.003);
    }

    [Theory]
    [InlineData(DemodulationMethod.Hilbert)]
    [InlineData(DemodulationMethod.SquareLowPass)]
    [InlineData(DemodulationMethod.Convex)]
    public void AnySoundGivesFiniteEnvelopes(DemodulationMethod method)
    {
        foreach (float[] sound in Enumerable.Range(1, 6).Select(seed => Chaos(12_000, seed)).Append(new float[32]))
        {
            float[] envelope = new Demodulator { Method = method }.Demodulate(sound, new(Rate, 2)).ToArray();

            Assert.All(envelope, value => Assert.InRange(value, 0, float.MaxValue));
        }
    }
}
