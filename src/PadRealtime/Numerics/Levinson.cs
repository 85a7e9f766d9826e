using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Numerics;

/// <summary>
/// Levinson's recursion for a positive definite Toeplitz matrix, given by its first column. It allocates nothing after
/// construction, and stops early at an order where rounding has left the matrix singular.
/// </summary>
internal sealed class Levinson(int largestSize)
{
    // Each order mixes a filter with its mirror image, so the filter is kept folded: a₀, a₁... up to the middle in
    // front, and the rest backwards from the last. The back grows leftwards, which keeps the two in step for vectors.
    private readonly AlignedArray<double> _front = new(largestSize);
    private readonly double[] _back = new double[largestSize];
    private readonly double[] _reversedColumn = new double[largestSize + 1];
    private readonly double[] _reversedY = new double[largestSize], _reversedX = new double[largestSize];
    private int _order;

    /// <summary>The correlation of the filter's error with the next sample back.</summary>
    private double _mismatch;

    /// <summary>The power that the last prediction-error filter leaves.</summary>
    public double Error { get; private set; }

    private Span<double> Front => _front.AsSpan(0, (_order / 2) + 1);

    private Span<double> Back => _back.AsSpan(_back.Length - _order, (_order + 1) / 2);

    /// <summary>The prediction-error filter 1, a₁, a₂... of an autocorrelation. It lasts until the next call.</summary>
    public ReadOnlySpan<double> Whiten(ReadOnlySpan<double> column)
    {
        Start(column);
        while (TryGrow(column))
        {
        }

        Span<double> filter = _front.AsSpan(0, column.Length);
        Reverse(Back, filter[Front.Length..]);
        filter[(_order + 1)..].Clear();
        return filter;
    }

    /// <summary>Solves T x = y, from T⁻¹ = Σ b bᵀ / error over the reversed filters b of every order.</summary>
    public void Solve(ReadOnlySpan<double> column, ReadOnlySpan<double> y, Span<double> x)
    {
        // The front of a filter is the end of b, so it meets y and x in reverse.
        Span<double> reversedY = Reverse(y[..column.Length], _reversedY);
        Span<double> reversedX = _reversedX.AsSpan(0, column.Length);
        x.Clear();
        reversedX.Clear();
        Start(column);
        do
        {
            Span<double> front = Front, back = Back;
            int last = column.Length - 1 - _order;
            double weight = (Dot(back, y) + Dot(front, reversedY[last..])) / Error;
            AddScaled(x[..back.Length], weight, back);
            AddScaled(reversedX.Slice(last, front.Length), weight, front);
        }
        while (TryGrow(column));
        reversedX.Reverse();
        AddScaled(x[..column.Length], 1, reversedX);
    }

    private static Span<double> Reverse(ReadOnlySpan<double> values, Span<double> to)
    {
        to = to[..values.Length];
        values.CopyTo(to);
        to.Reverse();
        return to;
    }

    private void Start(ReadOnlySpan<double> column)
    {
        Reverse(column, _reversedColumn.AsSpan(1));
        (_front[0], _order, Error, _mismatch) = (1, 0, column[0], column.Length > 1 ? column[1] : 0);
    }

    /// <summary>One pass makes the next order's filter, and finds its mismatch while the values are at hand.</summary>
    private bool TryGrow(ReadOnlySpan<double> column)
    {
        double reflection = _order + 1 < column.Length ? -_mismatch / Error : 1;
        if (!(Math.Abs(reflection) < 1))
        {
            return false;
        }

        _back[^++_order] = 0;
        Error *= 1 - (reflection * reflection);
        Span<double> front = Front, back = Back;
        ReadOnlySpan<double> nearLags = column[1..], farLags = _reversedColumn.AsSpan(column.Length - 1 - _order);
        Span<Doubles> b = Vectors(back), f = Vectors(front)[..b.Length];
        ReadOnlySpan<Doubles> near = Vectors(nearLags)[..b.Length], far = Vectors(farLags)[..b.Length];
        Doubles k = new(reflection), sums = default;
        for (int i = 0; i < b.Length; i++)
        {
            (Doubles early, Doubles late) = (MulAdd(k, b[i], f[i]), MulAdd(k, f[i], b[i]));
            (f[i], b[i]) = (early, late);
            sums += MulAdd(early, far[i], late * near[i]);
        }

        double rest = 0;
        for (int i = b.Length * Doubles.Count; i < back.Length; i++)
        {
            (front[i], back[i]) = (front[i] + (reflection * back[i]), back[i] + (reflection * front[i]));
            rest += (front[i] * farLags[i]) + (back[i] * nearLags[i]);
        }

        if (front.Length > back.Length)
        {
            // The middle coefficient is its own mirror image, and passes from the back to the front.
            front[^1] = _back[^back.Length] * (1 + reflection);
            rest += front[^1] * farLags[back.Length];
        }

        _mismatch = Vector.Sum(sums) + rest;
        return true;
    }
}
