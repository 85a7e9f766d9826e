using System.Runtime.InteropServices;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace PadRealtime.Numerics;

/// <summary>
/// A double-precision Fourier transform for work that treats every frequency alike, such as convolution. N real
/// samples become N/2 real parts followed by N/2 imaginary parts, at the frequencies (k + ½) / N in a scrambled order.
/// That spares the sorting and the special bins at zero and Nyquist; the price is that the samples lie on a ring which
/// changes sign at its join. Any power of two from 16 to the largest size may be given.
/// </summary>
internal sealed class RingFft
{
    /// <summary>e^(−iπj / span) is at index span + j.</summary>
    private readonly double[] _cos, _sin;

    public RingFft(int largestSize)
    {
        (_cos, _sin) = (new double[3 * largestSize / 2], new double[3 * largestSize / 2]);
        for (int i = 1; i < _cos.Length; i++)
        {
            int span = 1 << BitOperations.Log2((uint)i);
            (_sin[i], _cos[i]) = double.SinCosPi((double)(span - i) / span);
        }
    }

    /// <summary>The smallest size that holds so many samples.</summary>
    public static int SizeFor(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, samples));

    public void Forward(Span<double> ring)
    {
        // The halves become x[n] − i x[n + N/2], turned by half a bin.
        int half = ring.Length / 2;
        Span<Four> re = Vectors(ring[..half]), im = Vectors(ring[half..]);
        ReadOnlySpan<Four> cos = Vectors(_cos.AsSpan(ring.Length)), sin = Vectors(_sin.AsSpan(ring.Length));
        for (int i = 0; i < re.Length; i++)
        {
            (re[i], im[i]) = ((re[i] * cos[i]) + (im[i] * sin[i]), (re[i] * sin[i]) - (im[i] * cos[i]));
        }

        for (int span = half / 2; span >= 4; span /= 2)
        {
            Split(ring[..half], ring[half..], span);
        }

        Fours(ring[..half], ring[half..]);
    }

    /// <summary>The exact inverse of <see cref="Forward"/>.</summary>
    public void Inverse(Span<double> ring)
    {
        // Swapping the parts turns a forward step into an inverse.
        int half = ring.Length / 2;
        Fours(ring[half..], ring[..half]);
        for (int span = 4; span < half; span *= 2)
        {
            Join(ring[half..], ring[..half], span);
        }

        Span<Four> re = Vectors(ring[..half]), im = Vectors(ring[half..]);
        ReadOnlySpan<Four> cos = Vectors(_cos.AsSpan(ring.Length)), sin = Vectors(_sin.AsSpan(ring.Length));
        for (int i = 0; i < re.Length; i++)
        {
            Four x = re[i] * (1.0 / half), y = im[i] * (1.0 / half);
            (re[i], im[i]) = ((x * cos[i]) + (y * sin[i]), (x * sin[i]) - (y * cos[i]));
        }
    }

    /// <summary>Replaces samples by their transform's squared magnitude, and returns that: the first half.</summary>
    public Span<double> Power(Span<double> ring)
    {
        Forward(ring);
        Span<Four> re = Vectors(ring[..(ring.Length / 2)]), im = Vectors(ring[(ring.Length / 2)..]);
        for (int i = 0; i < re.Length; i++)
        {
            (re[i], im[i]) = ((re[i] * re[i]) + (im[i] * im[i]), default);
        }

        return ring[..(ring.Length / 2)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Four> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Four>(values);

    /// <summary>One stage of decimation in frequency.</summary>
    private void Split(Span<double> real, Span<double> imaginary, int span)
    {
        Span<Four> re = Vectors(real), im = Vectors(imaginary);
        ReadOnlySpan<Four> cos = Vectors(_cos.AsSpan(span, span)), sin = Vectors(_sin.AsSpan(span, span));
        for (int start = 0; start < re.Length; start += 2 * cos.Length)
        {
            for (int j = 0, a = start, b = start + cos.Length; j < cos.Length; j++, a++, b++)
            {
                Four x = re[a] - re[b], y = im[a] - im[b];
                (re[a], im[a]) = (re[a] + re[b], im[a] + im[b]);
                (re[b], im[b]) = ((x * cos[j]) - (y * sin[j]), (x * sin[j]) + (y * cos[j]));
            }
        }
    }

    /// <summary>One stage of decimation in time.</summary>
    private void Join(Span<double> real, Span<double> imaginary, int span)
    {
        Span<Four> re = Vectors(real), im = Vectors(imaginary);
        ReadOnlySpan<Four> cos = Vectors(_cos.AsSpan(span, span)), sin = Vectors(_sin.AsSpan(span, span));
        for (int start = 0; start < re.Length; start += 2 * cos.Length)
        {
            for (int j = 0, a = start, b = start + cos.Length; j < cos.Length; j++, a++, b++)
            {
                Four x = (re[b] * cos[j]) - (im[b] * sin[j]), y = (re[b] * sin[j]) + (im[b] * cos[j]);
                (re[b], im[b]) = (re[a] - x, im[a] - y);
                (re[a], im[a]) = (re[a] + x, im[a] + y);
            }
        }
    }

    /// <summary>Transforms each four points: the stages that are narrower than a vector.</summary>
    private static void Fours(Span<double> real, Span<double> imaginary)
    {
        for (int i = 0; i < real.Length; i += 4)
        {
            Span<double> re = real.Slice(i, 4), im = imaginary.Slice(i, 4);
            double a = re[0] + re[2], b = re[0] - re[2], c = re[1] + re[3], d = re[1] - re[3];
            double e = im[0] + im[2], f = im[0] - im[2], g = im[1] + im[3], h = im[1] - im[3];
            (re[0], re[1], re[2], re[3]) = (a + c, b + h, a - c, b - h);
            (im[0], im[1], im[2], im[3]) = (e + g, f - d, e - g, f + d);
        }
    }
}
