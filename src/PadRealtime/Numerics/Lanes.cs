global using System.Numerics;
global using System.Runtime.CompilerServices;
global using Floats = System.Numerics.Vector<float>;
global using Mask = System.Numerics.Vector<int>;
using System.Runtime.InteropServices;

namespace PadRealtime.Numerics;

/// <summary>
/// Maths on vectors whose lanes hold independent problems, such as bands. A lane's result does not depend on the
/// processor's vector width.
/// </summary>
internal static class Lanes
{
    private const float Ln2 = 0.693147181f;

    /// <summary>How many vectors hold <paramref name="count"/> lanes.</summary>
    public static int Groups(int count) => (count + Floats.Count - 1) / Floats.Count;

    /// <summary>The whole vectors at the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Floats> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    /// <inheritdoc cref="Vectors(Span{float})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Floats> Vectors(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats All(float value) => new(value);

    /// <summary>One group's values. Spare lanes repeat the last item, so they stay as well-behaved as it is.</summary>
    public static Floats Gather(int group, int count, Func<int, double> item)
    {
        Span<float> values = stackalloc float[Floats.Count];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = (float)item(Math.Min((group * Floats.Count) + lane, count - 1));
        }

        return new Floats(values);
    }

    /// <summary>Each whole number in the vector, with the lanes that hold it.</summary>
    public static (int Value, Mask Lanes)[] Distinct(Floats values) =>
    [
        .. Enumerable.Range(0, Floats.Count).Select(lane => values[lane]).Distinct()
            .Select(value => ((int)value, Vector.Equals(values, All(value)))),
    ];

    /// <summary>a × b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MulAdd(Floats a, Floats b, Floats c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Max(Floats a, Floats b) => Vector.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Min(Floats a, Floats b) => Vector.MinNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Clamp(Floats x, float least, float most) => Min(Max(x, All(least)), All(most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Select(Mask mask, Floats whereSet, Floats elsewhere) =>
        Vector.ConditionalSelect(mask, whereSet, elsewhere);

    /// <summary>x where the mask is set, and 0 elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Where(Mask mask, Floats x) => Vector.AsVectorSingle(mask) & x;

    /// <summary>
    /// Zeroes values too small to matter. .NET cannot set flush-to-zero, and a state that decays into the denormal
    /// range costs a hundred times more to multiply.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Flush(Floats x) => x + All(1e-10f) - All(1e-10f);

    /// <inheritdoc cref="Flush(Floats)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Flush(float x) => x + 1e-10f - 1e-10f;

    /// <summary>The sum of a × b, whose length is a whole number of vectors.</summary>
    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Floats> aVectors = Vectors(a), bVectors = Vectors(b);

        // Several sums, so that each addition need not wait for the last.
        (Floats s0, Floats s1, Floats s2, Floats s3) = (default, default, default, default);
        for (; aVectors.Length >= 4 && bVectors.Length >= 4; aVectors = aVectors[4..], bVectors = bVectors[4..])
        {
            s0 = MulAdd(aVectors[0], bVectors[0], s0);
            s1 = MulAdd(aVectors[1], bVectors[1], s1);
            s2 = MulAdd(aVectors[2], bVectors[2], s2);
            s3 = MulAdd(aVectors[3], bVectors[3], s3);
        }

        for (int i = 0; i < aVectors.Length; i++)
        {
            s0 = MulAdd(aVectors[i], bVectors[i], s0);
        }

        return Vector.Sum(s0 + s1 + (s2 + s3));
    }

    /// <summary>The sum of the first vectors, each times its share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Combine(ReadOnlySpan<Floats> vectors, ReadOnlySpan<float> shares)
    {
        ref Floats x = ref MemoryMarshal.GetReference(vectors[..shares.Length]);
        ref float share = ref MemoryMarshal.GetReference(shares);
        (Floats s0, Floats s1, Floats s2, Floats s3) = (default, default, default, default);
        int left = shares.Length;
        for (; left >= 4; left -= 4, x = ref Unsafe.Add(ref x, 4), share = ref Unsafe.Add(ref share, 4))
        {
            s0 = MulAdd(All(share), x, s0);
            s1 = MulAdd(All(Unsafe.Add(ref share, 1)), Unsafe.Add(ref x, 1), s1);
            s2 = MulAdd(All(Unsafe.Add(ref share, 2)), Unsafe.Add(ref x, 2), s2);
            s3 = MulAdd(All(Unsafe.Add(ref share, 3)), Unsafe.Add(ref x, 3), s3);
        }

        for (nint i = 0; i < left; i++)
        {
            s0 = MulAdd(All(Unsafe.Add(ref share, i)), Unsafe.Add(ref x, i), s0);
        }

        return s0 + s1 + (s2 + s3);
    }

    /// <summary>sum += a × b, for as many values as <paramref name="a"/> has.</summary>
    public static void AddProduct(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> sum) =>
        AddProduct(a, b, sum, sum);

    /// <summary>sum = a × b + c, where c may lie later in the same array as the sum.</summary>
    public static void AddProduct(ReadOnlySpan<float> a, ReadOnlySpan<float> b, ReadOnlySpan<float> c, Span<float> sum)
    {
        ReadOnlySpan<Floats> aVectors = Vectors(a);
        ReadOnlySpan<Floats> bVectors = Vectors(b)[..aVectors.Length], cVectors = Vectors(c)[..aVectors.Length];
        Span<Floats> sums = Vectors(sum)[..aVectors.Length];
        for (int i = 0; i < aVectors.Length; i++)
        {
            sums[i] = MulAdd(aVectors[i], bVectors[i], cVectors[i]);
        }

        for (int i = aVectors.Length * Floats.Count; i < a.Length; i++)
        {
            sum[i] = c[i] + (a[i] * b[i]);
        }
    }

    /// <summary>product = a × b, for as many values as <paramref name="a"/> has.</summary>
    public static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> product)
    {
        ReadOnlySpan<Floats> aVectors = Vectors(a), bVectors = Vectors(b)[..aVectors.Length];
        Span<Floats> products = Vectors(product)[..aVectors.Length];
        for (int i = 0; i < aVectors.Length; i++)
        {
            products[i] = aVectors[i] * bVectors[i];
        }

        for (int i = aVectors.Length * Floats.Count; i < a.Length; i++)
        {
            product[i] = a[i] * b[i];
        }
    }

    /// <summary>
    /// e^x within about 1e-6 of its value, saturating beyond ±80. The framework's own widens to double to handle cases
    /// that cannot arise here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp(Floats x)
    {
        // Adding 1.5 × 2^23 rounds to an integer and leaves that integer in the low bits.
        const float Rounder = 12_582_912f;
        x = Clamp(x, -80, 80);
        Floats shifted = MulAdd(x, All(1 / Ln2), All(Rounder));
        Floats r = MulAdd(shifted - All(Rounder), All(-Ln2), x);
        Floats series = MulAdd(r, All(1f / 720), All(1f / 120));
        series = MulAdd(r, series, All(1f / 24));
        series = MulAdd(r, series, All(1f / 6));
        series = MulAdd(r, series, All(0.5f));
        series = MulAdd(r, series, Floats.One);
        series = MulAdd(r, series, Floats.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(shifted) << 23));
    }

    /// <summary>ln x for positive, normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Log(Floats x)
    {
        // Split x into 2^exponent × mantissa, with the mantissa between √½ and √2.
        const int BitsOfRootHalf = 0x3F3504F3;
        Vector<int> bits = Vector.AsVectorInt32(x);
        Vector<int> exponent = (bits - new Vector<int>(BitsOfRootHalf)) >> 23;
        Floats mantissa = Vector.AsVectorSingle(bits - (exponent << 23));
        Floats logOfMantissa = TwiceAtanh((mantissa - Floats.One) / (mantissa + Floats.One));
        return MulAdd(Vector.ConvertToSingle(exponent), All(Ln2), logOfMantissa);
    }

    /// <summary>ln(1 + e^x), accurate in both tails, and its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Softplus(Floats x, out Floats slope)
    {
        Floats small = Exp(Max(-Vector.Abs(x), All(-18)));
        slope = Select(Vector.GreaterThan(x, Floats.Zero), Floats.One, small) / (Floats.One + small);
        return Max(x, Floats.Zero) + TwiceAtanh(small / (All(2) + small));
    }

    /// <summary>ln((1 + s) / (1 − s)) for |s| up to 1/3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats TwiceAtanh(Floats s)
    {
        Floats square = s * s;
        Floats series = MulAdd(square, All(2f / 11), All(2f / 9));
        series = MulAdd(square, series, All(2f / 7));
        series = MulAdd(square, series, All(2f / 5));
        series = MulAdd(square, series, All(2f / 3));
        return s * MulAdd(square, series, All(2));
    }

    /// <summary>Zeroes each array.</summary>
    public static void Clear(params ReadOnlySpan<Array> arrays)
    {
        foreach (Array array in arrays)
        {
            Array.Clear(array);
        }
    }
}
