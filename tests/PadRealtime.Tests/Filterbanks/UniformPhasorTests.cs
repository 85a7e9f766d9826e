using System.Numerics;
using PadRealtime.Filterbanks;
using PadRealtime.Spectral;

namespace PadRealtime.Tests.Filterbanks;

[Trait("Kind", "Vector")]
public sealed class UniformPhasorTests
{
    [Theory]
    [InlineData(16, 0)]
    [InlineData(16, 1)]
    [InlineData(64, 0)]
    [InlineData(64, 1)]
    public void EachHalfOfTheBinsIsTheKalmanSmoothersPosterior(int period, int firstBin)
    {
        const int Rate = 8000;
        var fast = new UniformPhasors(period);
        int[] bins = [.. Enumerable.Range(0, period + 1).Where(bin => bin % 2 == firstBin)];
        double spacing = (double)Rate / period;
        double Share(int bin) => bin % period == 0 ? 0.5 : 1;
        IEnumerable<BankBand> bands =
            bins.Select(bin => new BankBand(bin * spacing / 2, UniformPhasors.RelativeBandwidth * spacing, Share(bin)));
        float[] sound = White(7 * period, seed: period).Plus(Tone(7 * period, 1234, Rate));
        int time = (3 * period) + 5;

        BankAnalysis exact = ProbabilisticBank.Phasors(Rate, bands, noiseVariance: 1e-9).Smooth(sound);
        var found = new Spectrum(fast.Fft.PaddedBins);
        fast.Infer(sound.AsSpan(time - fast.Reach, 2 * fast.Reach), found.Re, found.Im);

        foreach ((int band, int bin) in bins.Index())
        {
            Complex[] around = exact.Stft(band)[(time - fast.Blur)..(time + fast.Blur + 1)];
            Complex turn = Complex.FromPolarCoordinates(1, Math.PI * bin * time / period);
            Complex expected = around.Aggregate(Complex.Add) / around.Length * turn;
            Complex actual = new Complex(found.Re[bin], found.Im[bin]) * Share(bin) * (1 - (2 * firstBin));
            Assert.InRange((expected - actual).Magnitude, 0, 1e-5);
        }
    }
}
