using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Design.Spikes;

/// <summary>Neighbouring atoms, one in each lane, and the filter that correlates them with a sound.</summary>
internal sealed class AtomGroup
{
    /// <summary>Added to the sound, so that silence does not take the states into the denormal range.</summary>
    private const float Offset = 1e-18f;

    private readonly Floats _poleRe, _poleIm, _gain;

    public AtomGroup(Gammatone[] atoms, int rate)
    {
        Atoms = atoms;
        Shapes = [.. atoms.Select(atom => atom.Sample(rate))];
        Norms = [.. Shapes.Select(shape => MathF.Sqrt(Dot(shape, shape)))];
        Reach = Shapes.Max(shape => shape.Length);
        _poleRe = Gather(0, atoms.Length, lane => atoms[lane].At(rate).Pole.Real);
        _poleIm = Gather(0, atoms.Length, lane => atoms[lane].At(rate).Pole.Imaginary);
        _gain = Gather(0, atoms.Length, lane => atoms[lane].At(rate).Gain / Norms[lane]);
    }

    public Gammatone[] Atoms { get; }

    public float[][] Shapes { get; }

    public float[] Norms { get; }

    /// <summary>The frames in the longest atom.</summary>
    public int Reach { get; }

    /// <summary>
    /// The largest correlation with an atom of unit energy, over the onsets from <paramref name="from"/> up to
    /// <paramref name="to"/>. Four one-pole filters, run backwards in time, give it at every frame.
    /// </summary>
    public Peak Scan(ReadOnlySpan<float> sound, int from, int to)
    {
        (Floats poleRe, Floats poleIm) = (_poleRe, _poleIm);
        Floats re1 = default, im1 = default, re2 = default, im2 = default;
        Floats re3 = default, im3 = default, re4 = default, im4 = default, largest = default;
        Vector<int> onsets = new(from);
        for (int n = Math.Min(sound.Length, to + Reach) - 1; n >= from; n--)
        {
            Step(ref re1, ref im1, All(sound[n] + Offset), default, poleRe, poleIm);
            Step(ref re2, ref im2, re1, im1, poleRe, poleIm);
            Step(ref re3, ref im3, re2, im2, poleRe, poleIm);
            Step(ref re4, ref im4, re3, im3, poleRe, poleIm);
            if (n < to)
            {
                // Stage k has the envelope C(m + k − 1, k − 1), and this sum of them is m³.
                Floats size = Vector.Abs(MulAdd(All(6), re4, MulAdd(All(-12), re3, MulAdd(All(7), re2, -re1))));
                onsets = Vector.ConditionalSelect(Vector.GreaterThan(size, largest), new Vector<int>(n), onsets);
                largest = Max(largest, size);
            }
        }

        largest *= _gain;
        int best = 0;
        for (int lane = 1; lane < Atoms.Length; lane++)
        {
            best = largest[lane] > largest[best] ? lane : best;
        }

        return new Peak(largest[best], best, onsets[best]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(ref Floats re, ref Floats im, Floats inRe, Floats inIm, Floats poleRe, Floats poleIm) =>
        (re, im) = (MulAdd(poleRe, re, MulAdd(-poleIm, im, inRe)), MulAdd(poleRe, im, MulAdd(poleIm, re, inIm)));

    public readonly record struct Peak(float Size, int Lane, int Onset);
}
