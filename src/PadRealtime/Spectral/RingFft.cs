using PadRealtime.Numerics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace PadRealtime.Spectral;

/// <summary>
/// A double-precision Fourier transform for work that treats every frequency alike, such as convolution. N real
/// samples become N/2 real parts followed by N/2 imaginary parts, at the frequencies (k + ½) / N in a scrambled order.
/// That spares the sorting and the special bins at zero and Nyquist; the price is that the samples lie on a ring which
/// changes sign at its join. Any power of two from 16 to the largest size may be given.
/// </summary>
internal sealed class RingFft
{
    /// <summary>e^(−iπj / span) is at index span + j.</summary>
    private readonly AlignedArray<double> _cos, _sin;

    public RingFft(int largestSize)
    {
        (_cos, _sin) = (new(3 * largestSize / 2), new(3 * largestSize / 2));
        for (int i = 1; i < _cos.Span.Length; i++)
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
        int half = ring.Length / 2, span = half / 2;
        Row points = new(ring[..half], ring[half..]), turns = Twiddles(ring.Length, half);
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = points[i].Conjugate() * turns[i];
        }

        for (; span >= 8; span /= 4)
        {
            SplitTwice(points, span);
        }

        ComplexFour eighth = Twiddles(4, 4)[0];
        for (int i = 0; i < points.Length; i += 2)
        {
            (ComplexFour a, ComplexFour b) = (points[i], points[i + 1]);
            if (span == 4)
            {
                (a, b) = (a + b, (a - b) * eighth);
            }

            (points[i], points[i + 1]) = (a.Transform(), b.Transform());
        }
    }

    /// <summary>The exact inverse of <see cref="Forward"/>.</summary>
    public void Inverse(Span<double> ring)
    {
        // Swapping the parts turns a forward step into an inverse.
        int half = ring.Length / 2;
        Row swapped = new(ring[half..], ring[..half]), turns = Twiddles(ring.Length, half);
        bool hasOddStage = BitOperations.Log2((uint)half) % 2 == 1;
        ComplexFour eighth = Twiddles(4, 4)[0];
        for (int i = 0; i < swapped.Length; i += 2)
        {
            (ComplexFour a, ComplexFour b) = (swapped[i].Transform(), swapped[i + 1].Transform());
            if (hasOddStage)
            {
                b *= eighth;
                (a, b) = (a + b, a - b);
            }

            (swapped[i], swapped[i + 1]) = (a, b);
        }

        for (int span = hasOddStage ? 16 : 8; span < half; span *= 4)
        {
            JoinTwice(swapped, span);
        }

        double scale = 1.0 / half;
        for (int i = 0; i < swapped.Length; i++)
        {
            ComplexFour turned = swapped[i] * turns[i];
            swapped[i] = new(turned.Re * -scale, turned.Im * scale);
        }
    }

    /// <summary>Replaces samples by their transform's squared magnitude, and returns that: the first half.</summary>
    public Span<double> Power(Span<double> ring)
    {
        Forward(ring);
        int half = ring.Length / 2;
        var bins = new Row(ring[..half], ring[half..]);
        for (int i = 0; i < bins.Length; i++)
        {
            ComplexFour bin = bins[i];
            bins[i] = new((bin.Re * bin.Re) + (bin.Im * bin.Im), default);
        }

        return ring[..half];
    }

    private Row Twiddles(int span, int count) => new(_cos.AsSpan(span, count), _sin.AsSpan(span, count));

    /// <summary>Two stages of decimation in frequency, in one pass over memory.</summary>
    private void SplitTwice(Row points, int span)
    {
        Row once = Twiddles(span, span / 2), twice = Twiddles(span / 2, span / 2);
        for (nint start = 0, gap = once.Length; start < points.Length; start += 4 * gap)
        {
            for (nint j = 0, i = start; j < gap; j++, i++)
            {
                (ComplexFour a, ComplexFour b) = (points[i], points[i + gap]);
                (ComplexFour c, ComplexFour d) = (points[i + (2 * gap)], points[i + (3 * gap)]);
                (a, c, b, d) = (a + c, (a - c) * once[j], b + d, (b - d) * once[j]);
                points[i] = a + b;
                points[i + gap] = (a - b) * twice[j];
                points[i + (2 * gap)] = c.MinusI(d);
                points[i + (3 * gap)] = c.PlusI(d) * twice[j];
            }
        }
    }

    /// <summary>Two stages of decimation in time, likewise.</summary>
    private void JoinTwice(Row points, int span)
    {
        Row once = Twiddles(span, span / 2), twice = Twiddles(span / 2, span / 2);
        for (nint start = 0, gap = once.Length; start < points.Length; start += 4 * gap)
        {
            for (nint j = 0, i = start; j < gap; j++, i++)
            {
                (ComplexFour a, ComplexFour b) = (points[i], points[i + gap] * twice[j]);
                (ComplexFour c, ComplexFour d) = (points[i + (2 * gap)], points[i + (3 * gap)] * twice[j]);
                (a, b, c, d) = (a + b, a - b, (c + d) * once[j], (c - d) * once[j]);
                points[i] = a + c;
                points[i + gap] = b.MinusI(d);
                points[i + (2 * gap)] = a - c;
                points[i + (3 * gap)] = b.PlusI(d);
            }
        }
    }

    /// <summary>Complex numbers in two spans of one length. Checking indices would cost as much as the sums.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Row(Span<double> re, Span<double> im)
    {
        public readonly int Length = re.Length / 4;

        private readonly ref Four _re = ref Unsafe.As<double, Four>(ref re[0]);
        private readonly ref Four _im = ref Unsafe.As<double, Four>(ref im[0]);

        public ComplexFour this[nint i]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(Unsafe.Add(ref _re, i), Unsafe.Add(ref _im, i));

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            set
            {
                Unsafe.Add(ref _re, i) = value.Re;
                Unsafe.Add(ref _im, i) = value.Im;
            }
        }
    }
}
