global using Doubles = System.Numerics.Vector<double>;
using System.Runtime.InteropServices;

namespace PadRealtime.Numerics;

/// <summary>Vectorised arithmetic along spans of doubles. The first argument sets the length.</summary>
internal static class Spans
{
    /// <summary>The whole vectors at the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Doubles> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Doubles>(values);

    /// <inheritdoc cref="Vectors(Span{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Doubles> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Doubles>(values);

    /// <summary>a × b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles MulAdd(Doubles a, Doubles b, Doubles c) => Vector.MultiplyAddEstimate(a, b, c);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Doubles> x = Vectors(a), y = Vectors(b)[..x.Length];

        // Two sums, so that each addition need not wait for the last.
        Doubles even = default, odd = default;
        int i = 0;
        for (; i + 1 < x.Length; i += 2)
        {
            even = MulAdd(x[i], y[i], even);
            odd = MulAdd(x[i + 1], y[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Doubles.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += scale × source.</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        Span<Doubles> to = Vectors(target);
        ReadOnlySpan<Doubles> from = Vectors(source)[..to.Length];
        var factor = new Doubles(scale);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = MulAdd(factor, from[i], to[i]);
        }

        for (int i = to.Length * Doubles.Count; i < target.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    /// <summary>target[i] = Σ taps[k] × source[i + k].</summary>
    public static void Correlate(Span<double> target, ReadOnlySpan<double> taps, ReadOnlySpan<double> source)
    {
        // Four vectors of sums stay in registers while the taps pass.
        for (int width = 4 * Doubles.Count; target.Length >= width; target = target[width..], source = source[width..])
        {
            (Doubles s0, Doubles s1, Doubles s2, Doubles s3) = (default, default, default, default);
            ref double next = ref MemoryMarshal.GetReference(source[..(width + taps.Length - 1)]);
            foreach (double tap in taps)
            {
                s0 = MulAdd(new(tap), Vector.LoadUnsafe(ref next), s0);
                s1 = MulAdd(new(tap), Vector.LoadUnsafe(ref next, (nuint)Doubles.Count), s1);
                s2 = MulAdd(new(tap), Vector.LoadUnsafe(ref next, (nuint)(2 * Doubles.Count)), s2);
                s3 = MulAdd(new(tap), Vector.LoadUnsafe(ref next, (nuint)(3 * Doubles.Count)), s3);
                next = ref Unsafe.Add(ref next, 1);
            }

            Span<Doubles> sums = Vectors(target);
            (sums[0], sums[1], sums[2], sums[3]) = (s0, s1, s2, s3);
        }

        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Dot(taps, source[i..]);
        }
    }

    /// <summary>target ×= factors, element by element.</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        Span<Doubles> to = Vectors(target);
        ReadOnlySpan<Doubles> by = Vectors(factors)[..to.Length];
        for (int i = 0; i < to.Length; i++)
        {
            to[i] *= by[i];
        }

        for (int i = to.Length * Doubles.Count; i < target.Length; i++)
        {
            target[i] *= factors[i];
        }
    }

    /// <summary>The largest magnitude.</summary>
    public static double Peak(ReadOnlySpan<double> values)
    {
        double peak = 0;
        foreach (double value in values)
        {
            peak = double.MaxNative(peak, Math.Abs(value));
        }

        return peak;
    }

    public static double Rms(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values) / values.Length);

    /// <summary>Copies floats to the start of <paramref name="wide"/>, and returns that part.</summary>
    public static Span<double> Widen(ReadOnlySpan<float> samples, Span<double> wide)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            wide[i] = samples[i];
        }

        return wide[..samples.Length];
    }
}
