using BenchmarkDotNet.Attributes;
using PadRealtime.Filterbanks;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>One hop of 48 samples through 32 gammatone filters.</summary>
public class GammatoneKernel
{
    private static readonly GammatoneBand[] Bands = GammatoneBand.Spread(32, 48_000);

    private readonly float[] _hop = White(48, seed: 1);
    private readonly GammatoneLanes[] _bank = GammatoneLanes.Bank(Bands, channels: 1);
    private readonly Recursion[] _recursions =
        [.. Enumerable.Range(0, Groups(Bands.Length)).Select(group => new Recursion(group))];

    private readonly (Complex Pole, double Gain)[] _designs = [.. Bands.Select(band => (band.Pole, band.Gain))];
    private readonly Complex[] _states = new Complex[4 * Bands.Length];

    [Benchmark]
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

    [Benchmark(Baseline = true)]
    public float RecursionInLanes()
    {
        Floats energy = Floats.Zero;
        foreach (Recursion group in _recursions)
        {
            energy += group.Energy(_hop);
        }

        return Vector.Sum(energy);
    }

    [Benchmark]
    public float RunningSumsInLanes()
    {
        Floats energy = Floats.Zero;
        foreach (ref GammatoneLanes group in _bank.AsSpan())
        {
            energy += group.Energy(_hop);
        }

        return Vector.Sum(energy);
    }

    /// <summary>The filters as they are defined, with a complex multiplication in every stage.</summary>
    private sealed class Recursion(int group)
    {
        private readonly Floats _poleRe = Gather(group, Bands.Length, k => Bands[k].Pole.Real);
        private readonly Floats _poleIm = Gather(group, Bands.Length, k => Bands[k].Pole.Imaginary);
        private readonly Floats _gain = Gather(group, Bands.Length, k => Bands[k].Gain);
        private Floats _re1, _im1, _re2, _im2, _re3, _im3, _re4, _im4;

        public Floats Energy(ReadOnlySpan<float> samples)
        {
            Floats a = _poleRe, b = _poleIm, minusB = -_poleIm, gain = _gain, energy = Floats.Zero;
            Floats re1 = _re1, im1 = _im1, re2 = _re2, im2 = _im2, re3 = _re3, im3 = _im3, re4 = _re4, im4 = _im4;
            foreach (float sample in samples)
            {
                (re1, im1) = (MulAdd(a, re1, MulAdd(minusB, im1, gain * sample)), MulAdd(a, im1, b * re1));
                (re2, im2) = (MulAdd(a, re2, MulAdd(minusB, im2, re1)), MulAdd(a, im2, MulAdd(b, re2, im1)));
                (re3, im3) = (MulAdd(a, re3, MulAdd(minusB, im3, re2)), MulAdd(a, im3, MulAdd(b, re3, im2)));
                (re4, im4) = (MulAdd(a, re4, MulAdd(minusB, im4, re3)), MulAdd(a, im4, MulAdd(b, re4, im3)));
                energy = MulAdd(re4, re4, MulAdd(im4, im4, energy));
            }

            (_re1, _im1, _re2, _im2, _re3, _im3, _re4, _im4) = (re1, im1, re2, im2, re3, im3, re4, im4);
            return energy;
        }
    }
}
