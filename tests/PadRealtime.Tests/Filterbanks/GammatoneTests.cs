using System.Numerics;
using PadRealtime.Filterbanks;

namespace PadRealtime.Tests.Filterbanks;

[Trait("Kind", "Vector")]
public class GammatoneTests
{
    [Theory]
    [InlineData(8_000, 2)]
    [InlineData(48_000, 13)]
    [InlineData(192_000, 64)]
    public void EachLaneMatchesAScalarConvolutionWithTheGammatone(int rate, int count)
    {
        GammatoneBand[] bands = GammatoneBand.Spread(count, rate);
        GammatoneLanes[] bank = GammatoneLanes.Bank(bands, channels: 1);
        float[] input = White(3000, seed: count);
        for (int group = 0; group < bank.Length; group++)
        {
            bank[group].Energy(input.AsSpan(..^1));
            Floats energy = bank[group].Energy(input.AsSpan(^1..));
            foreach ((int lane, GammatoneBand band) in bands.Skip(group * Floats.Count).Take(Floats.Count).Index())
            {
                Complex output =
                    input.Select((x, n) => x * Response(band, input.Length - 1 - n)).Aggregate(Complex.Add);
                Assert.Equal(output.Magnitude, Math.Sqrt(energy[lane]), 1e-3 * Math.Sqrt(band.NoiseGain));
            }
        }
    }

    [Fact]
    public void NoiseGainDelayAndWidthFollowFromTheImpulseResponse()
    {
        foreach (GammatoneBand band in GammatoneBand.Spread(48, 16_000).Where(band => band.Centre < 3000))
        {
            double[] power = [.. Enumerable.Range(0, 6000).Select(n => Math.Pow(Response(band, n).Magnitude, 2))];
            Assert.Equal(1, band.NoiseGain / power.Sum(), 1e-6);
            Assert.Equal(power.Select((p, n) => p * n).Sum() / power.Sum(), band.Delay, 0.5);
            Assert.Equal(1, band.NoiseGain * 16_000 / 2 / Erb.Width(band.Centre), 0.02);
        }
    }

    [Fact]
    public void AnErbAtOneKilohertzIsThePublishedWidth() => Assert.Equal(132.6, Erb.Width(1000), 0.1);

    [Fact]
    public void EveryBankHasDistinctCentresBelowNyquist()
    {
        foreach (int rate in (int[])[8_000, 44_100, 192_000])
        {
            for (int count = 2; count <= 64; count++)
            {
                double[] centres = [.. GammatoneBand.Spread(count, rate).Select(band => band.Centre)];
                Assert.Equal(centres.Order().Distinct(), centres);
                Assert.InRange(centres[^1], 1000, rate * 0.45);
            }
        }
    }

    private static Complex Response(GammatoneBand band, int n) =>
        band.Gain * (n + 1.0) * (n + 2) * (n + 3) / 6 * Complex.Pow(band.Pole, n);
}
