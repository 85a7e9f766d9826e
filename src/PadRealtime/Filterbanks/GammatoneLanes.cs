using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Filterbanks;

/// <summary>
/// One vector of gammatone filters, a band to a lane, on one channel. Each is four stages of z[n] = p z[n − 1] + input.
/// Over a short run they are followed as u[n] = z[n] / pⁿ, for which a stage is a running sum: only the input and the
/// output need multiplying, by tabulated powers of p.
/// </summary>
internal struct GammatoneLanes(GammatoneBand[] bands, int group)
{
    /// <summary>An inaudible offset that keeps the states, and their squares, out of the denormal range.</summary>
    private const float Bias = 1e-12f;

    /// <summary>A run is at most this long, and ends before the logarithm of any band's u / z passes this.</summary>
    private const int LongestRun = 24, MostGrowth = 20;

    private readonly AlignedArray<Powers> _powers = Tabulate(bands, group);
    private readonly Floats _gain = Gather(group, bands.Length, k => bands[k].Gain);
    private Stages _state;

    /// <summary>Every group of the first channel, then of the next.</summary>
    public static GammatoneLanes[] Bank(GammatoneBand[] bands, int channels)
    {
        int groups = Groups(bands.Length);
        var bank = new GammatoneLanes[channels * groups];
        for (int i = 0; i < bank.Length; i++)
        {
            bank[i] = new GammatoneLanes(bands, i % groups);
        }

        return bank;
    }

    public static void Reset(GammatoneLanes[] bank)
    {
        foreach (ref GammatoneLanes filters in bank.AsSpan())
        {
            filters._state = default;
        }
    }

    /// <summary>Filters the same samples in every lane and returns the sum of |output|².</summary>
    public Floats Energy(ReadOnlySpan<float> samples)
    {
        // A local, so that the states stay in registers.
        Stages u = _state;
        Floats energy = Floats.Zero;
        while (!samples.IsEmpty)
        {
            ReadOnlySpan<Powers> run = _powers.AsSpan(0, Math.Min(samples.Length, _powers.Span.Length));
            for (int i = 0; i < run.Length; i++)
            {
                ref readonly Powers at = ref run[i];
                u.Add(All(samples[i]) + All(Bias), at);
                energy = MulAdd(MulAdd(u.Re4, u.Re4, u.Im4 * u.Im4), at.Square, energy);
            }

            u.Multiply(run[^1]);
            samples = samples[run.Length..];
        }

        _state = u;
        return energy;
    }

    /// <summary>Filters one sample in each lane and returns the real band signal, whose power is |output|².</summary>
    public Floats Next(Floats samples)
    {
        // A run of one would wait for the sums and then for the product, so this is the plain recursion.
        ref readonly Powers pole = ref _powers[0];
        ref Stages z = ref _state;
        Resonate(pole, _gain * (samples + All(Bias)), Floats.Zero, ref z.Re1, ref z.Im1);
        Resonate(pole, z.Re1, z.Im1, ref z.Re2, ref z.Im2);
        Resonate(pole, z.Re2, z.Im2, ref z.Re3, ref z.Im3);
        Resonate(pole, z.Re3, z.Im3, ref z.Re4, ref z.Im4);
        return z.Re4 * MathF.Sqrt(2);
    }

    /// <summary>
    /// Filters one source in the even lanes and another in the odd ones, each times an amplitude that moves in a
    /// straight line, and adds the real band signals to <paramref name="sums"/>.
    /// </summary>
    public void Excite(ReadOnlySpan<float> even, ReadOnlySpan<float> odd, Floats from, Floats to, Span<Floats> sums)
    {
        Floats gain = from * MathF.Sqrt(2), slope = (to - from) * (MathF.Sqrt(2) / sums.Length);
        Stages u = _state;
        while (!sums.IsEmpty)
        {
            ReadOnlySpan<Powers> run = _powers.AsSpan(0, Math.Min(sums.Length, _powers.Span.Length));
            ReadOnlySpan<float> evens = even[..run.Length], odds = odd[..run.Length];
            Span<Floats> outputs = sums[..run.Length];
            for (int i = 0; i < run.Length; i++)
            {
                ref readonly Powers at = ref run[i];
                gain += slope;
                u.Add(MulAdd(gain, Shuffles.Alternate(evens[i], odds[i]), All(Bias)), at);
                outputs[i] = MulAdd(u.Re4, at.Re, MulAdd(u.Im4, at.MinusIm, outputs[i]));
            }

            u.Multiply(run[^1]);
            even = even[run.Length..];
            odd = odd[run.Length..];
            sums = sums[run.Length..];
        }

        _state = u;
    }

    /// <summary>state = pole × state + input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Resonate(in Powers pole, Floats inRe, Floats inIm, ref Floats re, ref Floats im) =>
        (re, im) = (MulAdd(pole.Re, re, MulAdd(pole.MinusIm, im, inRe)),
            MulAdd(pole.Re, im, MulAdd(-pole.MinusIm, re, inIm)));

    /// <summary>The run's length depends on all the bands, so that no lane's rounding depends on its group.</summary>
    private static AlignedArray<Powers> Tabulate(GammatoneBand[] bands, int group)
    {
        Complex[] poles = [.. bands.Select(band => band.Pole)], power = [.. poles];
        double[] gains = [.. bands.Select(band => band.Gain)];
        double damping = -Math.Log(poles.Min(pole => pole.Magnitude));
        var powers = new AlignedArray<Powers>((int)Math.Clamp(MostGrowth / damping, 1, LongestRun));
        foreach (ref Powers at in powers.Span)
        {
            at.InputRe = Gather(group, bands.Length, k => (gains[k] / power[k]).Real);
            at.InputIm = Gather(group, bands.Length, k => (gains[k] / power[k]).Imaginary);
            at.Re = Gather(group, bands.Length, k => power[k].Real);
            at.MinusIm = Gather(group, bands.Length, k => -power[k].Imaginary);
            at.Square = Gather(group, bands.Length, k => (power[k] * Complex.Conjugate(power[k])).Real);
            power = [.. power.Zip(poles, Complex.Multiply)];
        }

        return powers;
    }

    /// <summary>For the nth sample of a run: gain / pⁿ, pⁿ and |pⁿ|².</summary>
    private struct Powers
    {
        public Floats InputRe, InputIm, Re, MinusIm, Square;
    }

    private struct Stages
    {
        public Floats Re1, Im1, Re2, Im2, Re3, Im3, Re4, Im4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Floats sample, in Powers at)
        {
            Re4 += Re3 += Re2 += Re1 = MulAdd(sample, at.InputRe, Re1);
            Im4 += Im3 += Im2 += Im1 = MulAdd(sample, at.InputIm, Im1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Multiply(in Powers by)
        {
            Floats re = by.Re, minusIm = by.MinusIm, im = -minusIm;
            (Re1, Im1) = (MulAdd(Re1, re, Im1 * minusIm), MulAdd(Re1, im, Im1 * re));
            (Re2, Im2) = (MulAdd(Re2, re, Im2 * minusIm), MulAdd(Re2, im, Im2 * re));
            (Re3, Im3) = (MulAdd(Re3, re, Im3 * minusIm), MulAdd(Re3, im, Im3 * re));
            (Re4, Im4) = (MulAdd(Re4, re, Im4 * minusIm), MulAdd(Re4, im, Im4 * re));
        }
    }
}
