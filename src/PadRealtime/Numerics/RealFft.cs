using System.Runtime.InteropServices;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Numerics;

/// <summary>
/// The discrete Fourier transform of real single-precision samples, with the spectrum in separate real and imaginary
/// parts. It allocates nothing after construction, and one thread may use it at a time.
/// </summary>
internal sealed class RealFft
{
    private readonly ComplexFft _half;
    private readonly float[] _cos, _sin, _re, _im, _mirrorRe, _mirrorIm;

    /// <param name="size">A power of two, at least 4.</param>
    public RealFft(int size)
    {
        Size = size;
        _half = new ComplexFft(size / 2);
        float[] Padded() => new float[PaddedBins];
        (_cos, _sin, _re, _im, _mirrorRe, _mirrorIm) = (Padded(), Padded(), Padded(), Padded(), Padded(), Padded());
        for (int k = 0; k < Bins; k++)
        {
            (double sin, double cos) = double.SinCosPi(2.0 * k / size);
            (_sin[k], _cos[k]) = ((float)sin, (float)cos);
        }
    }

    public int Size { get; }

    /// <summary>Frequencies from zero to Nyquist.</summary>
    public int Bins => (Size / 2) + 1;

    /// <summary>The length of a spectrum's parts: <see cref="Bins"/>, rounded up to whole vectors.</summary>
    public int PaddedBins => Groups(Bins) * Floats.Count;

    /// <summary>X[k] = Σ x[n] e^(−2πikn / Size). The padding comes out as zeros.</summary>
    public void Forward(ReadOnlySpan<float> samples, Span<float> re, Span<float> im)
    {
        // Even samples as the real part and odd ones as the imaginary part make a transform of half the size.
        ReadOnlySpan<Vector<ulong>> pairs = MemoryMarshal.Cast<float, Vector<ulong>>(samples[..Size]);
        Span<Vector<uint>> evens = MemoryMarshal.Cast<float, Vector<uint>>(_re.AsSpan());
        Span<Vector<uint>> odds = MemoryMarshal.Cast<float, Vector<uint>>(_im.AsSpan());
        int whole = pairs.Length / 2;
        for (int i = 0; i < whole; i++)
        {
            evens[i] = Vector.Narrow(pairs[2 * i], pairs[(2 * i) + 1]);
            odds[i] = Vector.Narrow(pairs[2 * i] >> 32, pairs[(2 * i) + 1] >> 32);
        }

        for (int n = whole * Floats.Count; n < Size / 2; n++)
        {
            (_re[n], _im[n]) = (samples[2 * n], samples[(2 * n) + 1]);
        }

        _half.Forward(_re, _im);
        (_re[Bins - 1], _im[Bins - 1]) = (_re[0], _im[0]);
        Untangle(_re, _im, re, im, sign: 1, scale: 0.5f);
    }

    /// <summary>The exact inverse of <see cref="Forward"/>.</summary>
    public void Inverse(ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> samples)
    {
        Untangle(re, im, _re, _im, sign: -1, scale: 1f / Size);

        // Swapping the parts turns a forward transform into an inverse.
        _half.Forward(_im, _re);
        Span<Vector<ulong>> pairs = MemoryMarshal.Cast<float, Vector<ulong>>(samples[..Size]);
        Span<Vector<uint>> evens = MemoryMarshal.Cast<float, Vector<uint>>(_re.AsSpan());
        Span<Vector<uint>> odds = MemoryMarshal.Cast<float, Vector<uint>>(_im.AsSpan());
        int whole = pairs.Length / 2;
        for (int i = 0; i < whole; i++)
        {
            pairs[2 * i] = Vector.WidenLower(evens[i]) | (Vector.WidenLower(odds[i]) << 32);
            pairs[(2 * i) + 1] = Vector.WidenUpper(evens[i]) | (Vector.WidenUpper(odds[i]) << 32);
        }

        for (int n = whole * Floats.Count; n < Size / 2; n++)
        {
            (samples[2 * n], samples[(2 * n) + 1]) = (_re[n], _im[n]);
        }
    }

    /// <summary>Between the half-size transform and the real one: each bin mixes with its mirror image.</summary>
    private void Untangle(
        ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> outRe, Span<float> outIm, float sign, float scale)
    {
        re[..Bins].CopyTo(_mirrorRe);
        im[..Bins].CopyTo(_mirrorIm);
        _mirrorRe.AsSpan(0, Bins).Reverse();
        _mirrorIm.AsSpan(0, Bins).Reverse();
        ReadOnlySpan<Floats> aRe = Vectors(re), aIm = Vectors(im), bRe = Vectors(_mirrorRe), bIm = Vectors(_mirrorIm);
        ReadOnlySpan<Floats> cosines = Vectors(_cos), sines = Vectors(_sin);
        Span<Floats> toRe = Vectors(outRe), toIm = Vectors(outIm);
        for (int i = 0; i < cosines.Length; i++)
        {
            Floats sumRe = aRe[i] + bRe[i], sumIm = aIm[i] - bIm[i];
            Floats differenceRe = aRe[i] - bRe[i], differenceIm = aIm[i] + bIm[i];
            Floats cos = cosines[i] * sign, minusSin = -sines[i];
            toRe[i] = MulAdd(cos, differenceIm, MulAdd(minusSin, differenceRe, sumRe)) * scale;
            toIm[i] = MulAdd(-cos, differenceRe, MulAdd(minusSin, differenceIm, sumIm)) * scale;
        }

        outRe[Bins..PaddedBins].Clear();
        outIm[Bins..PaddedBins].Clear();
    }
}
