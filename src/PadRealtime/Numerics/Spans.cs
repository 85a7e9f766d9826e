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

    /// <summary>Fades both ends by a raised cosine. Fades of half the length make a Hann window.</summary>
    public static void Taper(Span<double> samples, int fade)
    {
        // Chebyshev's recurrence steps the cosine.
        double cos = Math.Cos(Math.PI / 2 / fade), previous = cos, step = 2 * Math.Cos(Math.PI / fade);
        for (int i = 0; i < fade; i++)
        {
            double gain = 0.5 - (0.5 * cos);
            samples[i] *= gain;
            samples[^(i + 1)] *= gain;
            (cos, previous) = ((step * cos) - previous, cos);
        }
    }
}
