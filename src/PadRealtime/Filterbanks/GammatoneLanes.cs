using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Filterbanks;

/// <summary>One vector of gammatone filters, a band to a lane, on one channel.</summary>
internal struct GammatoneLanes(GammatoneBand[] bands, int group)
{
    /// <summary>An inaudible offset that keeps the states, and their squares, out of the denormal range.</summary>
    private const float Bias = 1e-12f;

    private readonly Floats _poleRe = Gather(group, bands.Length, k => bands[k].Pole.Real);
    private readonly Floats _poleIm = Gather(group, bands.Length, k => bands[k].Pole.Imaginary);
    private readonly Floats _gain = Gather(group, bands.Length, k => bands[k].Gain);
    private Floats _re1, _im1, _re2, _im2, _re3, _im3, _re4, _im4;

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

    /// <summary>Filters the same samples in every lane and returns the sum of |output|².</summary>
    public Floats Energy(ReadOnlySpan<float> samples)
    {
        // Locals, so that the states stay in registers.
        Floats a = _poleRe, b = _poleIm, minusB = -_poleIm, gain = _gain, energy = Floats.Zero;
        Floats re1 = _re1, im1 = _im1, re2 = _re2, im2 = _im2, re3 = _re3, im3 = _im3, re4 = _re4, im4 = _im4;
        foreach (float sample in samples)
        {
            Resonate(a, b, minusB, gain * (sample + Bias), Floats.Zero, ref re1, ref im1);
            Resonate(a, b, minusB, re1, im1, ref re2, ref im2);
            Resonate(a, b, minusB, re2, im2, ref re3, ref im3);
            Resonate(a, b, minusB, re3, im3, ref re4, ref im4);
            energy = MulAdd(re4, re4, MulAdd(im4, im4, energy));
        }

        (_re1, _im1, _re2, _im2, _re3, _im3, _re4, _im4) = (re1, im1, re2, im2, re3, im3, re4, im4);
        return energy;
    }

    /// <summary>Filters one sample in each lane and returns the real band signal, whose power is |output|².</summary>
    public Floats Next(Floats samples)
    {
        Floats minusB = -_poleIm;
        Resonate(_poleRe, _poleIm, minusB, _gain * (samples + All(Bias)), Floats.Zero, ref _re1, ref _im1);
        Resonate(_poleRe, _poleIm, minusB, _re1, _im1, ref _re2, ref _im2);
        Resonate(_poleRe, _poleIm, minusB, _re2, _im2, ref _re3, ref _im3);
        Resonate(_poleRe, _poleIm, minusB, _re3, _im3, ref _re4, ref _im4);
        return _re4 * MathF.Sqrt(2);
    }

    /// <summary>
    /// Filters one source in the even lanes and another in the odd ones, each times an amplitude that moves in a
    /// straight line, and adds the real band signals to <paramref name="sums"/>.
    /// </summary>
    public void Excite(ReadOnlySpan<float> even, ReadOnlySpan<float> odd, Floats from, Floats to, Span<Floats> sums)
    {
        Mask isOdd = -(Mask.Indices & Mask.One);
        Floats a = _poleRe, b = _poleIm, minusB = -_poleIm, scale = _gain * MathF.Sqrt(2);
        Floats gain = from * scale, slope = (to - from) * scale / sums.Length, bias = _gain * Bias;
        Floats re1 = _re1, im1 = _im1, re2 = _re2, im2 = _im2, re3 = _re3, im3 = _im3, re4 = _re4, im4 = _im4;
        for (int i = 0; i < sums.Length; i++)
        {
            gain += slope;
            Resonate(a, b, minusB, gain * Select(isOdd, All(odd[i]), All(even[i])), bias, ref re1, ref im1);
            Resonate(a, b, minusB, re1, im1, ref re2, ref im2);
            Resonate(a, b, minusB, re2, im2, ref re3, ref im3);
            Resonate(a, b, minusB, re3, im3, ref re4, ref im4);
            sums[i] += re4;
        }

        (_re1, _im1, _re2, _im2, _re3, _im3, _re4, _im4) = (re1, im1, re2, im2, re3, im3, re4, im4);
    }

    /// <summary>state = (a + ib) × state + input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Resonate(
        Floats a, Floats b, Floats minusB, Floats inRe, Floats inIm, ref Floats re, ref Floats im)
    {
        Floats nextRe = MulAdd(a, re, MulAdd(minusB, im, inRe));
        im = MulAdd(a, im, MulAdd(b, re, inIm));
        re = nextRe;
    }
}
