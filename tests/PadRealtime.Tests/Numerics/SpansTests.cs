using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public sealed class SpansTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(7, 3)]
    [InlineData(100, 9)]
    [InlineData(60_001, 30_000)]
    public void ATaperIsARaisedCosineAtEachEnd(int length, int fade)
    {
        double[] gains = [.. Enumerable.Repeat(1.0, length)];
        Tapers.FadeEnds(gains, fade);
        Assert.All(gains, (gain, i) => Assert.Equal(
            Math.Pow(Math.Sin(Math.PI / 2 * Math.Min(1, (Math.Min(i, length - 1 - i) + 0.5) / fade)), 2), gain, 1e-8));
    }

    [Fact]
    public void CorrelatingMatchesTheDefinitionAtEveryLength()
    {
        double[] source = [.. White(80, seed: 1).Select(x => (double)x)], taps = source[^5..];
        for (int length = 0; length <= source.Length - taps.Length + 1; length++)
        {
            double[] target = new double[length];
            Spans.Correlate(target, taps, source.AsSpan(0, length + taps.Length - 1));
            Assert.All(target, (sum, i) =>
                Assert.Equal(taps.Select((tap, k) => tap * source[i + k]).Sum(), sum, 1e-12));
        }
    }
}
