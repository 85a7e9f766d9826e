using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Spectral;

/// <summary>
/// A complex FFT for any vector width. Each lane transforms its own decimation of the
/// input; one transposition then turns the lanes into rows, and a short transform across the rows finishes the job.
/// </summary>
internal sealed class ComplexFft
{
    private readonly int _size, _rows;
    private readonly float[] _re, _im, _twiddleRe, _twiddleIm;

    /// <summary>e^(−2πik / size).</summary>
    private readonly (float Re, float Im)[] _roots;

    /// <param name="size">A power of two.</param>
    public ComplexFft(int size)
    {
        if (!BitOperations.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, "The size of an FFT must be a power of two.");
        }

        (_size, _rows) = (size, size / Floats.Count);
        (_re, _im, _twiddleRe, _twiddleIm) = (new float[size], new float[size], new float[size], new float[size]);
        _roots = new (float, float)[size];
        for (int k = 0; k < size; k++)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * k / size);
            _roots[k] = ((float)cos, (float)sin);
        }

        for (int k = 0; k < size; k++)
        {
            (_twiddleRe[k], _twiddleIm[k]) = _roots[k / Floats.Count * (k % Floats.Count)];
        }
    }

    /// <summary>X[k] = Σ x[n] e^(−2πikn / size), in place.</summary>
    public void Forward(Span<float> re, Span<float> im)
    {
        var data = new Parts(re[.._size], im[.._size]);
        var spare = new Parts(_re, _im);
        if (_rows < Floats.Count)
        {
            Directly(data, spare);
        }
        else
        {
            Transform(ref data, ref spare, _rows, stride: 1);
            TwiddleAndTranspose(data, spare);
            Transform(ref spare, ref data, Floats.Count, stride: _rows / Floats.Count);
        }

        spare.Re.CopyTo(re);
        spare.Im.CopyTo(im);
    }

    /// <summary>
    /// Stockham passes for transforms of <paramref name="length"/> vectors, of which <paramref name="stride"/> are
    /// interleaved. The result ends up in <paramref name="data"/>, which may have changed places with the spare.
    /// </summary>
    private void Transform(ref Parts data, ref Parts spare, int length, int stride)
    {
        for (; length > 1; length /= 4, stride *= 4)
        {
            if (length == 8)
            {
                Radix8(data, spare, stride);
                length = 1;
            }
            else if (length == 2)
            {
                Radix2(data, spare, stride);
            }
            else
            {
                Radix4(data, spare, length / 4, stride);
            }

            Parts written = spare;
            spare = data;
            data = written;
        }
    }

    private static void Radix2(Parts from, Parts to, int stride)
    {
        Span<Floats> re = Vectors(from.Re), im = Vectors(from.Im), toRe = Vectors(to.Re), toIm = Vectors(to.Im);
        for (int q = 0; q < stride; q++)
        {
            (toRe[q], toRe[q + stride]) = (re[q] + re[q + stride], re[q] - re[q + stride]);
            (toIm[q], toIm[q + stride]) = (im[q] + im[q + stride], im[q] - im[q + stride]);
        }
    }

    /// <summary>The last three passes in one, which needs no twiddles but multiples of 45°.</summary>
    private static void Radix8(Parts from, Parts to, int stride)
    {
        ref Floats re = ref Vectors(from.Re)[0], im = ref Vectors(from.Im)[0];
        ref Floats toRe = ref Vectors(to.Re)[0], toIm = ref Vectors(to.Im)[0];
        Floats root = All(MathF.Sqrt(0.5f));
        for (nint q = 0, s = stride; q < s; q++)
        {
            Four even = new(ref Unsafe.Add(ref re, q), ref Unsafe.Add(ref im, q), 2 * s);
            Four odd = new(ref Unsafe.Add(ref re, q + s), ref Unsafe.Add(ref im, q + s), 2 * s);
            Join(even.Re0, even.Im0, odd.Re0, odd.Im0, ref toRe, ref toIm, q, 4 * s);
            Floats re1 = (odd.Re1 + odd.Im1) * root, im1 = (odd.Im1 - odd.Re1) * root;
            Join(even.Re1, even.Im1, re1, im1, ref toRe, ref toIm, q + s, 4 * s);
            Join(even.Re2, even.Im2, odd.Im2, -odd.Re2, ref toRe, ref toIm, q + (2 * s), 4 * s);
            Floats re3 = (odd.Im3 - odd.Re3) * root, im3 = (odd.Re3 + odd.Im3) * -root;
            Join(even.Re3, even.Im3, re3, im3, ref toRe, ref toIm, q + (3 * s), 4 * s);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(
        Floats aRe, Floats aIm, Floats bRe, Floats bIm, ref Floats toRe, ref Floats toIm, nint at, nint gap)
    {
        Unsafe.Add(ref toRe, at) = aRe + bRe;
        Unsafe.Add(ref toIm, at) = aIm + bIm;
        Unsafe.Add(ref toRe, at + gap) = aRe - bRe;
        Unsafe.Add(ref toIm, at + gap) = aIm - bIm;
    }

    /// <summary>Unchecked references: sixteen bounds checks would cost as much as the butterfly.</summary>
    private void Radix4(Parts from, Parts to, int quarter, int stride)
    {
        ref Floats re = ref Vectors(from.Re)[0], im = ref Vectors(from.Im)[0];
        ref Floats toRe = ref Vectors(to.Re)[0], toIm = ref Vectors(to.Im)[0];
        nint gap = quarter * stride, step = stride;
        for (int p = 0, turn = _size / (4 * quarter); p < quarter; p++)
        {
            (float Re, float Im) w1 = _roots[p * turn], w2 = _roots[2 * p * turn], w3 = _roots[3 * p * turn];
            Floats w1Re = All(w1.Re), w1Im = All(w1.Im), w2Re = All(w2.Re), w2Im = All(w2.Im);
            Floats w3Re = All(w3.Re), w3Im = All(w3.Im);
            for (nint i = p * step, end = i + step, o = 4 * i; i < end; i++, o++)
            {
                Four x = new(ref Unsafe.Add(ref re, i), ref Unsafe.Add(ref im, i), gap);
                Unsafe.Add(ref toRe, o) = x.Re0;
                Unsafe.Add(ref toIm, o) = x.Im0;
                Rotate(x.Re1, x.Im1, w1Re, w1Im, ref toRe, ref toIm, o + step);
                Rotate(x.Re2, x.Im2, w2Re, w2Im, ref toRe, ref toIm, o + (2 * step));
                Rotate(x.Re3, x.Im3, w3Re, w3Im, ref toRe, ref toIm, o + (3 * step));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(
        Floats re, Floats im, Floats byRe, Floats byIm, ref Floats toRe, ref Floats toIm, nint at)
    {
        Unsafe.Add(ref toRe, at) = MulAdd(re, byRe, -(im * byIm));
        Unsafe.Add(ref toIm, at) = MulAdd(re, byIm, im * byRe);
    }

    private void TwiddleAndTranspose(Parts from, Parts to)
    {
        Span<Floats> re = Vectors(from.Re), im = Vectors(from.Im);
        Span<Floats> byRe = Vectors(_twiddleRe.AsSpan()), byIm = Vectors(_twiddleIm.AsSpan());
        for (int row = 0; row < re.Length; row++)
        {
            Rotate(re[row], im[row], byRe[row], byIm[row], ref re[0], ref im[0], row);
        }

        Shuffles.Transpose(from.Re, to.Re);
        Shuffles.Transpose(from.Im, to.Im);
    }

    /// <summary>For sizes too small to fill a square of vectors.</summary>
    private void Directly(Parts from, Parts to)
    {
        for (int k = 0; k < _size; k++)
        {
            float re = 0, im = 0;
            for (int n = 0; n < _size; n++)
            {
                (float rootRe, float rootIm) = _roots[(k * n) & (_size - 1)];
                re += (from.Re[n] * rootRe) - (from.Im[n] * rootIm);
                im += (from.Re[n] * rootIm) + (from.Im[n] * rootRe);
            }

            (to.Re[k], to.Im[k]) = (re, im);
        }
    }

    /// <summary>The transform of four values that lie a gap apart.</summary>
    private readonly struct Four
    {
        public readonly Floats Re0, Im0, Re1, Im1, Re2, Im2, Re3, Im3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four(ref Floats re, ref Floats im, nint gap)
        {
            Floats bRe = Unsafe.Add(ref re, gap), cRe = Unsafe.Add(ref re, 2 * gap), dRe = Unsafe.Add(ref re, 3 * gap);
            Floats bIm = Unsafe.Add(ref im, gap), cIm = Unsafe.Add(ref im, 2 * gap), dIm = Unsafe.Add(ref im, 3 * gap);
            Floats evenRe = re + cRe, evenIm = im + cIm, oddRe = bRe + dRe, oddIm = bIm + dIm;
            Floats acRe = re - cRe, acIm = im - cIm, bdRe = bRe - dRe, bdIm = bIm - dIm;
            (Re0, Im0) = (evenRe + oddRe, evenIm + oddIm);
            (Re1, Im1) = (acRe + bdIm, acIm - bdRe);
            (Re2, Im2) = (evenRe - oddRe, evenIm - oddIm);
            (Re3, Im3) = (acRe - bdIm, acIm + bdRe);
        }
    }

    private readonly ref struct Parts(Span<float> re, Span<float> im)
    {
        public readonly Span<float> Re = re, Im = im;
    }
}
