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
    private readonly AlignedArray<float> _re, _im;

    /// <summary>−i e^(−2πik / Size), which turns the odd samples' transform into place.</summary>
    private readonly AlignedArray<ComplexLanes> _turns;

    /// <param name="size">A power of two, at least 4.</param>
    public RealFft(int size)
    {
        Size = size;
        _half = new ComplexFft(size / 2);
        (_re, _im, _turns) = (new(PaddedBins), new(PaddedBins), new(Groups(Bins)));
        for (int k = 0; k < Bins; k++)
        {
            (double sin, double cos) = double.SinCosPi(2.0 * k / size);
            ComplexFft.Set(_turns.Span, k, (float)-sin, (float)-cos);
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
        ReadOnlySpan<ComplexLanes> pairs = MemoryMarshal.Cast<float, ComplexLanes>(samples[..Size]);
        Span<ComplexLanes> rows = _half.Input[..pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            Shuffles.Unzip(pairs[i].Re, pairs[i].Im, out rows[i].Re, out rows[i].Im);
        }

        for (int n = pairs.Length * Floats.Count; n < Size / 2; n++)
        {
            ComplexFft.Set(_half.Input, n, samples[2 * n], samples[(2 * n) + 1]);
        }

        Span<float> mixedRe = _re.Span, mixedIm = _im.Span;
        _half.Transform(mixedRe, mixedIm);
        (mixedRe[Bins - 1], mixedIm[Bins - 1]) = (mixedRe[0], mixedIm[0]);
        Span<Floats> toRe = Vectors(re)[..(pairs.Length + 1)], toIm = Vectors(im)[..(pairs.Length + 1)];
        toRe[^1] = toIm[^1] = Floats.Zero;
        Untangle(mixedRe, mixedIm, ref toRe[0], ref toIm[0], stride: 1, scale: 0.5f);
        (re[Bins - 1], im[Bins - 1]) = (mixedRe[0] - mixedIm[0], 0);
    }

    /// <summary>The exact inverse of <see cref="Forward"/>.</summary>
    public void Inverse(ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> samples)
    {
        // Swapping the parts on both sides turns a forward transform into an inverse.
        Span<float> evens = _re.Span, odds = _im.Span;
        Untangle(re, im, ref _half.Input[0].Im, ref _half.Input[0].Re, stride: 2, scale: 1f / Size);
        _half.Transform(odds, evens);
        Span<ComplexLanes> pairs = MemoryMarshal.Cast<float, ComplexLanes>(samples[..Size]);
        ReadOnlySpan<Floats> evenRows = Vectors(evens)[..pairs.Length], oddRows = Vectors(odds)[..pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            Shuffles.Zip(evenRows[i], oddRows[i], out pairs[i].Re, out pairs[i].Im);
        }

        for (int n = pairs.Length * Floats.Count; n < Size / 2; n++)
        {
            (samples[2 * n], samples[(2 * n) + 1]) = (evens[n], odds[n]);
        }
    }

    /// <summary>
    /// Between the half-size transform and the real one: each bin below Nyquist mixes with its mirror image. A stride
    /// of 2 is the way back, into the rows of the transform.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Untangle(
        ReadOnlySpan<float> re, ReadOnlySpan<float> im, ref Floats toRe, ref Floats toIm, nint stride, float scale)
    {
        nint half = Size / 2, whole = half / Floats.Count;
        ref float firstRe = ref MemoryMarshal.GetReference(re[..Bins]);
        ref float firstIm = ref MemoryMarshal.GetReference(im[..Bins]);
        ref ComplexLanes turns = ref _turns[0];
        Floats scales = All(scale);
        for (nint i = 0; i < whole; i++)
        {
            nuint own = (nuint)(i * Floats.Count), mirror = (nuint)(half + 1 - Floats.Count) - own;
            Floats aRe = Vector.LoadUnsafe(ref firstRe, own), aIm = Vector.LoadUnsafe(ref firstIm, own);
            Floats bRe = Shuffles.Reverse(Vector.LoadUnsafe(ref firstRe, mirror));
            Floats bIm = Shuffles.Reverse(Vector.LoadUnsafe(ref firstIm, mirror));
            ComplexLanes turn = Unsafe.Add(ref turns, i);
            ComplexLanes odd = new ComplexLanes(aRe - bRe, aIm + bIm) * (stride == 1 ? turn : new(turn.Re, -turn.Im));
            Unsafe.Add(ref toRe, i * stride) = (aRe + bRe + odd.Re) * scales;
            Unsafe.Add(ref toIm, i * stride) = (aIm - bIm + odd.Im) * scales;
        }

        // Only a transform that is shorter than a vector has anything left.
        for (int k = 0; whole == 0 && k < half; k++)
        {
            (float bRe, float bIm) = (re[(int)half - k], im[(int)half - k]);
            (float x, float y) = (turns.Re[k], stride == 1 ? turns.Im[k] : -turns.Im[k]);
            toRe = toRe.WithElement(k, (re[k] + bRe + ((re[k] - bRe) * x) - ((im[k] + bIm) * y)) * scale);
            toIm = toIm.WithElement(k, (im[k] - bIm + ((re[k] - bRe) * y) + ((im[k] + bIm) * x)) * scale);
        }
    }
}
