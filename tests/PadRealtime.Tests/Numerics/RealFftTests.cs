using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Spectral;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public class RealFftTests
{
    public static TheoryData<int> Sizes => [.. Enumerable.Range(2, 13).Select(power => 1 << power)];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void MatchesMathNetAndInvertsExactly(int size)
    {
        float[] samples = White(size, seed: size), back = new float[size];
        Complex[] expected = [.. samples.Select(x => (Complex)x)];
        Fourier.Forward(expected, FourierOptions.Matlab);

        var fft = new RealFft(size);
        float[] re = White(fft.PaddedBins, 1), im = White(fft.PaddedBins, 2);
        Assert.Equal(0, Allocation.During(() =>
        {
            fft.Forward(samples, re, im);
            fft.Inverse(re, im, back);
        }));

        for (int k = 0; k < fft.PaddedBins; k++)
        {
            Assert.InRange(
                (new Complex(re[k], im[k]) - (k < fft.Bins ? expected[k] : 0)).Magnitude, 0, 2e-6 * Math.Sqrt(size));
        }

        Assert.InRange(samples.Zip(back, (a, b) => Math.Abs(a - b)).Max(), 0, 2e-6);
    }
}
