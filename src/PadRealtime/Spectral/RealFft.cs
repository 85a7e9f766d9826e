using System.Runtime.InteropServices;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Spectral;

/// <summary>
/// The discrete Fourier transform of real single-precision samples, with the spectrum in separate real and imaginary
/// parts. It allocates nothing after construction, and one thread may use it at a time.
/// </summary>
internal sealed class RealFft
{
    private readonly ComplexFft _half;
    private readonly float[] _cos, _sin, _re, _im;

    /// <param name="size">A power of two, at least 4.</param>
    public RealFft(int size)
    {
        Size = size;
        _half = new ComplexFft(size / 2);
        float[] Padded() => new float[PaddedBins];
        (_cos, _sin, _re, _im) = (Padded(), Padded(), Padded(), Padded());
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

    /// <summary>
    /// X[k] = Σ x[n] e^(−2πikn / Size). The padding comes out as zeros. The spectrum may overwrite the samples.
    /// </summary>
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
        int half = Size / 2, whole = half / Floats.Count;
        ReadOnlySpan<Floats> aRe = Vectors(re)[..whole], aIm = Vectors(im)[..whole];
        ReadOnlySpan<Floats> bRe = Vectors(re[1..])[..whole], bIm = Vectors(im[1..])[..whole];
        ReadOnlySpan<Floats> cosines = Vectors(_cos)[..whole], sines = Vectors(_sin)[..whole];
        Span<Floats> toRe = Vectors(outRe)[..whole], toIm = Vectors(outIm)[..whole];
        for (int i = 0; i < whole; i++)
        {
            Floats mirrorRe = Shuffles.Reverse(bRe[whole - 1 - i]), mirrorIm = Shuffles.Reverse(bIm[whole - 1 - i]);
            Floats differenceRe = aRe[i] - mirrorRe, differenceIm = aIm[i] + mirrorIm;
            Floats cos = cosines[i] * sign, minusSin = -sines[i];
            toRe[i] = MulAdd(cos, differenceIm, MulAdd(minusSin, differenceRe, aRe[i] + mirrorRe)) * scale;
            toIm[i] = MulAdd(-cos, differenceRe, MulAdd(minusSin, differenceIm, aIm[i] - mirrorIm)) * scale;
        }

        Vectors(outRe)[whole] = Vectors(outIm)[whole] = Floats.Zero;
        for (int k = whole * Floats.Count; k <= half; k++)
        {
            float differenceRe = re[k] - re[half - k], differenceIm = im[k] + im[half - k], cos = _cos[k] * sign;
            outRe[k] = (re[k] + re[half - k] + (cos * differenceIm) - (_sin[k] * differenceRe)) * scale;
            outIm[k] = (im[k] - im[half - k] - (cos * differenceRe) - (_sin[k] * differenceIm)) * scale;
        }
    }
}
