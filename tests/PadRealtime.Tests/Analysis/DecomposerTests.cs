using PadRealtime.Analysis;

namespace PadRealtime.Tests.Analysis;

public sealed class DecomposerTests
{
    private const int Rate = 16_000;

    [Theory]
    [InlineData(DemodulationMethod.GpPad1, 1)]
    [InlineData(DemodulationMethod.Stepwise, 7)]
    [InlineData(DemodulationMethod.Hilbert, 40)]
    public void ThePartsAddUpThroughSilenceAndAnOffset(DemodulationMethod method, int bands)
    {
        float[] sound = [.. new float[3000], .. Make(5001, i => 0.3).Plus(White(5001, bands, 0.1)), .. new float[900]];
        var decomposer = new Decomposer { Bands = bands, Demodulator = new() { Method = method } };
        Assert.InRange(Snr(sound, decomposer.Decompose(sound, Rate).Compose()), 120, double.PositiveInfinity);
        Assert.Equal(new float[500], decomposer.Decompose(new float[500], Rate).Compose());
    }

    [Fact]
    public void AToneAtABandsCentreIsInThatBandAlone()
    {
        var decomposer = new Decomposer { Bands = 6, Range = (200, 5000) };
        double centre = decomposer.Decompose(new float[100], Rate).Centres[3];
        float[] envelope = Envelope(Rate, 1600, 2);
        Decomposition parts = decomposer.Decompose(envelope.Times(Tone(Rate, centre, Rate)), Rate);
        Assert.InRange(Snr(envelope[800..^800], parts.Envelopes[3][800..^800]), 30, 100);
        Assert.InRange(parts.Envelopes[2][800..^800].Rms() / envelope.Rms(), 0, 0.01);
    }
}
