using System.Numerics;
using BenchmarkDotNet.Attributes;
using PadRealtime.Filterbanks;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>One hop of 48 samples through 32 gammatone filters.</summary>
public class GammatoneKernel
{
    private static readonly GammatoneBand[] Bands = GammatoneBand.Spread(32, 48_000);

    private readonly float[] _hop = White(48, seed: 1);
    private readonly GammatoneLanes[] _bank = GammatoneLanes.Bank(Bands, channels: 1);
    private readonly (Complex Pole, double Gain)[] _designs = [.. Bands.Select(band => (band.Pole, band.Gain))];
    private readonly Complex[] _states = new Complex[4 * Bands.Length];

    [Benchmark(Baseline = true)]
    public double Scalar()
    {
        double energy = 0;
        for (int band = 0; band < _designs.Length; band++)
        {
            (Complex pole, double gain) = _designs[band];
            foreach (float sample in _hop)
            {
                Complex z = gain * sample;
                foreach (ref Complex state in _states.AsSpan(4 * band, 4))
                {
                    z = state = (pole * state) + z;
                }

                energy += (z.Real * z.Real) + (z.Imaginary * z.Imaginary);
            }
        }

        return energy;
    }

    [Benchmark]
    public float InLanes()
    {
        Vector<float> energy = Vector<float>.Zero;
        foreach (ref GammatoneLanes group in _bank.AsSpan())
        {
            energy += group.Energy(_hop);
        }

        return Vector.Sum(energy);
    }
}
