using PadRealtime.Analysis;
using PadRealtime.Engine;

namespace PadRealtime.Tests.Envelopes;

public sealed class SteadinessTests
{
    private const int Rate = 16_000;

    private static readonly StreamFormat Mono = new(Rate, 1);

    [Theory]
    [InlineData(110, 0)]
    [InlineData(41, 5)]
    [InlineData(65, 0)]
    public void ALowNoteDoesNotRippleAtAShortLag(double hertz, int lag)
    {
        float[] envelope = Tracking.Run(Tone(2 * Rate, hertz, Rate), $"lag={lag}", Rate).Envelope()[1000..1900];
        Assert.InRange(Decibels(envelope.Max() / envelope.Min()), 0, 0.5);
        Assert.Equal(0, Decibels(envelope.Average()), 0.2);
    }

    [Theory]
    [InlineData("method=kalman")]
    [InlineData("lag=0")]
    [InlineData("method=gppad lag=100")]
    public void DitherBeforeASoundDoesNotChangeHowItIsFollowed(string settings)
    {
        float[] sound = Envelope(Rate, 100, 1).Times(Buzz(Rate, 90, Rate));
        float[] AfterDither(double rms) =>
            Tracking.Run([.. White(Rate / 10, 2, rms), .. sound], settings, Rate).Envelope()[102..];
        Assert.InRange(Snr(AfterDither(0), AfterDither(1e-7)), 25, double.PositiveInfinity);
    }

    [Fact]
    public void StepwiseDemodulationKeepsAnAttackThatASmoothEnvelopeBlurs()
    {
        float[] truth = Make(3 * Rate, i => (0.2 * Math.Exp(-(i % 5003) / 1000.0)) + 0.002);
        float[] sound = truth.Times(White(truth.Length, 3));
        double Score(DemodulationMethod method) =>
            Snr(truth, new Demodulator { Method = method, TimescaleMs = 20 }.Demodulate(sound, Mono).ToArray());
        Assert.InRange(Score(DemodulationMethod.Stepwise), 19, 60);
        Assert.InRange(Score(DemodulationMethod.GpPad1), 0, 12);
    }

    [Fact]
    public void ThePulsesOfABuzzAreNotSteps()
    {
        float[] sound = Envelope(2 * Rate, 800, 4).Times(Buzz(2 * Rate, 70, Rate));
        float[] By(DemodulationMethod method) =>
            new Demodulator { Method = method }.Demodulate(sound, Mono).ToArray();
        Assert.True(Snr(By(DemodulationMethod.GpPad1), By(DemodulationMethod.Stepwise)) > 30);
    }
}
