using PadRealtime.Numerics;
using static PadRealtime.Envelopes.GpPad.Bumps;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>
/// A quadratic log-density over bump weights, in each lane: a gradient and a banded precision matrix. Row i holds the
/// matrix from its diagonal rightwards. Rows past <see cref="Size"/> are scratch, which spares the loops their edges.
/// </summary>
internal sealed class BandedSystem(int capacity)
{
    /// <summary>True pivots are at least the prior's precision; rounding must not take them to zero.</summary>
    private const float LeastPivot = 0.01f;

    private readonly AlignedArray<Row> _matrix = new(capacity + Reach);
    private readonly AlignedArray<Floats> _gradient = new(capacity + Reach);

    public int Size { get; private set; }

    public void Clear() => Size = 0;

    /// <summary>Adds a weight that is independent of the others, at its prior's peak.</summary>
    public void Append(Floats precision)
    {
        _matrix[Size] = default;
        _matrix[Size][0] = precision;
        _gradient[Size++] = Floats.Zero;
    }

    public void CopyFrom(BandedSystem other)
    {
        Size = other.Size;
        other._matrix.AsSpan(0, Size).CopyTo(_matrix.Span);
        other._gradient.AsSpan(0, Size).CopyTo(_gradient.Span);
    }

    /// <summary>Adds an observation of the sum of bumps that starts at weight <paramref name="first"/>.</summary>
    public void Observe(int first, in Row heights, Floats gradient, Floats precision)
    {
        Span<Floats> slopes = _gradient.AsSpan(first, Reach), top = _matrix[first];
        Floats factor = precision * heights[0];
        for (int i = 0; i < Reach; i++)
        {
            slopes[i] = MulAdd(gradient, heights[i], slopes[i]);
            top[i] = MulAdd(factor, heights[i], top[i]);
        }

        AddOuterProduct(_matrix.AsSpan(first, Reach), heights, precision);
    }

    /// <summary>Integrates out the first weight, so that what it knew lives on in the others.</summary>
    public void MarginaliseFirst()
    {
        Eliminate(0);
        Size--;
        _matrix.AsSpan(1, Size).CopyTo(_matrix.Span);
        _gradient.AsSpan(1, Size).CopyTo(_gradient.Span);
    }

    /// <summary>Re-expands the density about weights that have moved by <paramref name="step"/>.</summary>
    /// <param name="step">Zero for <see cref="Reach"/> places past <see cref="Size"/>.</param>
    /// <param name="coupled">How many of the leading rows have entries off the diagonal.</param>
    public void Recentre(ReadOnlySpan<Floats> step, int coupled)
    {
        for (int i = 0; i < Size; i++)
        {
            ref readonly Row row = ref _matrix[i];
            Floats change = row[0] * step[i];
            for (int d = 1; d < coupled - i && d < Reach; d++)
            {
                change = MulAdd(row[d], step[i + d], change);
                _gradient[i + d] -= row[d] * step[i];
            }

            _gradient[i] = Flush(_gradient[i] - change);
        }
    }

    /// <summary>Finds the step to the peak, and leaves the matrix factorised for <see cref="Variance"/>.</summary>
    public void Solve(Span<Floats> step)
    {
        for (int i = 0; i < Size; i++)
        {
            Eliminate(i);
        }

        step.Slice(Size, Reach).Clear();
        for (int i = Size - 1; i >= 0; i--)
        {
            ref readonly Row row = ref _matrix[i];
            ReadOnlySpan<Floats> later = step.Slice(i, Reach);
            Floats known = Floats.Zero;
            for (int d = Reach - 1; d > 0; d--)
            {
                known = MulAdd(row[d], later[d], known);
            }

            step[i] = Flush((_gradient[i] - known) * row[0]);
        }
    }

    /// <summary>
    /// After <see cref="Solve"/>: the variance of a sum of the weights from <paramref name="first"/> on.
    /// </summary>
    /// <param name="first">The first weight with a coefficient.</param>
    /// <param name="coefficients">One for each weight, and <see cref="Reach"/> spare. They are overwritten.</param>
    public Floats Variance(int first, Span<Floats> coefficients)
    {
        Floats variance = Floats.Zero;
        for (int i = first; i < Size; i++)
        {
            ref readonly Row row = ref _matrix[i];
            Span<Floats> later = coefficients.Slice(i, Reach);
            Floats scaled = Flush(later[0] * row[0]);
            variance = MulAdd(scaled, later[0], variance);
            for (int d = 1; d < Reach; d++)
            {
                later[d] = MulAdd(-scaled, row[d], later[d]);
            }
        }

        return variance;
    }

    /// <summary>One step of LDLᵀ elimination. The pivot is replaced by its reciprocal.</summary>
    private void Eliminate(int index)
    {
        ref Row row = ref _matrix[index];
        Floats inverse = row[0] = Floats.One / Max(row[0], All(LeastPivot));
        Span<Floats> slopes = _gradient.AsSpan(index, Reach);
        Floats carried = -slopes[0] * inverse;
        for (int d = 1; d < Reach; d++)
        {
            row[d] = Flush(row[d]);
            slopes[d] = MulAdd(carried, row[d], slopes[d]);
        }

        AddOuterProduct(_matrix.AsSpan(index, Reach), row, -inverse);
    }

    /// <summary>
    /// rows += scale × v vᵀ, but for the first row. Most of GP-PAD's time goes here, and the JIT does not unroll a
    /// triangular loop.
    /// </summary>
    private static void AddOuterProduct(Span<Row> rows, in Row v, Floats scale)
    {
        rows = rows[..Reach];
        Floats v1 = v[1], v2 = v[2], v3 = v[3], v4 = v[4], v5 = v[5], v6 = v[6], v7 = v[7], v8 = v[8], v9 = v[9];
        Floats f = scale * v1;
        Add(ref rows[1][0], f, v1, v2, v3);
        Add(ref rows[1][3], f, v4, v5, v6);
        Add(ref rows[1][6], f, v7, v8, v9);
        f = scale * v2;
        Add(ref rows[2][0], f, v2, v3, v4);
        Add(ref rows[2][3], f, v5, v6, v7);
        Add(ref rows[2][6], f, v8, v9);
        f = scale * v3;
        Add(ref rows[3][0], f, v3, v4, v5);
        Add(ref rows[3][3], f, v6, v7);
        Add(ref rows[3][5], f, v8, v9);
        f = scale * v4;
        Add(ref rows[4][0], f, v4, v5, v6);
        Add(ref rows[4][3], f, v7, v8, v9);
        f = scale * v5;
        Add(ref rows[5][0], f, v5, v6, v7);
        Add(ref rows[5][3], f, v8, v9);
        f = scale * v6;
        Add(ref rows[6][0], f, v6, v7);
        Add(ref rows[6][2], f, v8, v9);
        Add(ref rows[7][0], scale * v7, v7, v8, v9);
        Add(ref rows[8][0], scale * v8, v8, v9);
        rows[9][0] = MulAdd(scale * v9, v9, rows[9][0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Floats entries, Floats factor, Floats a, Floats b)
    {
        entries = MulAdd(factor, a, entries);
        Unsafe.Add(ref entries, 1) = MulAdd(factor, b, Unsafe.Add(ref entries, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Floats entries, Floats factor, Floats a, Floats b, Floats c)
    {
        Add(ref entries, factor, a, b);
        Unsafe.Add(ref entries, 2) = MulAdd(factor, c, Unsafe.Add(ref entries, 2));
    }
}
