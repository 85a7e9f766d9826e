using System.Numerics;
using PadRealtime.Filterbanks;
using PadRealtime.Spectral;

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

    /// <summary>The widest bands die away in a sample or two, and the narrowest ring for thousands.</summary>
    [Theory]
    [InlineData(8_000, 2, 1e6)]
    [InlineData(44_100, 3, 1e-5)]
    [InlineData(48_000, 32, 1)]
    [InlineData(192_000, 64, 1e6)]
    public void PiecesOfAnyLengthMatchTheRecursionInDoublePrecision(int rate, int count, double level)
    {
        GammatoneBand[] bands = GammatoneBand.Spread(count, rate);
        float[][] sources = [White(6000, seed: 1, level), White(6000, seed: 2, level)];
        foreach ((int index, GammatoneBand band) in bands.Index())
        {
            (int group, int lane) = Math.DivRem(index, Floats.Count);
            GammatoneLanes measuring = new(bands, group), excited = new(bands, group), stepped = new(bands, group);
            float[] source = sources[lane % 2];
            Complex[] truth = Recursion(band, source);
            (Floats[] sums, double tolerance) = (new Floats[source.Length], 3e-4 * level * Math.Sqrt(band.NoiseGain));
            for (int start = 0, length = 1; start + length <= source.Length; start += length++)
            {
                Range piece = start..(start + length);
                double rms = Math.Sqrt(measuring.Energy(source.AsSpan(piece))[lane] / length);
                Assert.Equal(Math.Sqrt(truth[piece].Average(z => z.Magnitude * z.Magnitude)), rms, tolerance);

                excited.Excite(sources[0][piece], sources[1][piece], Floats.One, Floats.One, sums.AsSpan(piece));
                for (int n = start; n < start + length; n++)
                {
                    Assert.Equal(Math.Sqrt(2) * truth[n].Real, sums[n][lane], tolerance);
                    Assert.Equal(Math.Sqrt(2) * truth[n].Real, stepped.Next(new(source[n]))[lane], 5 * tolerance);
                }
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

    private static Complex[] Recursion(GammatoneBand band, float[] input)
    {
        (Complex pole, double gain) = (band.Pole, band.Gain);
        Complex[] signal = [.. input.Select(sample => new Complex(gain * sample, 0))];
        for (int stage = 0; stage < 4; stage++)
        {
            for (int n = 1; n < signal.Length; n++)
            {
                signal[n] += pole * signal[n - 1];
            }
        }

        return signal;
    }

    private static Complex Response(GammatoneBand band, int n) =>
        band.Gain * (n + 1.0) * (n + 2) * (n + 3) / 6 * Complex.Pow(band.Pole, n);
}
