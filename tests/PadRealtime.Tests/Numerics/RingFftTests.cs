using PadRealtime.Spectral;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public sealed class RingFftTests
{
    /// <summary>The frequency, in radians, at each place of the transform, read from the phase of a delay.</summary>
    internal static double[] Frequencies(RingFft fft, int size)
    {
        double[] ring = new double[size];
        ring[1] = 1;
        fft.Forward(ring);
        return [.. Enumerable.Range(0, size / 2).Select(k => -Math.Atan2(ring[k + (size / 2)], ring[k]))];
    }

    /// <summary>Stages go in pairs, so the sizes have odd and even numbers of them.</summary>
    [Theory]
    [InlineData(16)]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(256)]
    [InlineData(512)]
    public void TheTransformIsADftAtHalfBinsAndInverts(int size)
    {
        var fft = new RingFft(512);
        double[] samples = [.. White(size, seed: 1).Select(x => (double)x)], ring = [.. samples];
        double[] frequencies = Frequencies(fft, size);

        fft.Forward(ring);
        Assert.All(frequencies.Select(Math.Abs).Order(), (w, k) => Assert.Equal(Math.Tau * (k + 0.5) / size, w, 1e-12));
        Assert.All(frequencies, (w, k) =>
            Assert.Equal(samples.Select((x, n) => x * Math.Cos(w * n)).Sum(), ring[k], 1e-9));
        fft.Inverse(ring);
        Assert.Equal(samples, ring, (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
