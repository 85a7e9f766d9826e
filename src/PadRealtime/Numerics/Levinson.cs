using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Numerics;

/// <summary>
/// Levinson's recursion for a positive definite Toeplitz matrix, given by its first column. It allocates nothing after
/// construction, and stops early at an order where rounding has left the matrix singular.
/// </summary>
internal sealed class Levinson(int largestSize)
{
    // The backward filter is the forward one reversed. It grows leftwards, which keeps the two in step for vectors.
    private readonly double[] _forward = new double[largestSize], _backward = new double[largestSize];
    private int _taps;

    /// <summary>The power that the last prediction-error filter leaves.</summary>
    public double Error { get; private set; }

    /// <summary>The prediction-error filter 1, a₁, a₂... of an autocorrelation. It lasts until the next call.</summary>
    public ReadOnlySpan<double> Whiten(ReadOnlySpan<double> column)
    {
        Start(column);
        while (TryGrow(column))
        {
        }

        return _forward.AsSpan(0, column.Length);
    }

    /// <summary>Solves T x = y, from T⁻¹ = Σ b bᵀ / error over the backward filters b of every order.</summary>
    public void Solve(ReadOnlySpan<double> column, ReadOnlySpan<double> y, Span<double> x)
    {
        x.Clear();
        Start(column);
        do
        {
            ReadOnlySpan<double> backward = _backward.AsSpan(^_taps);
            AddScaled(x[.._taps], Dot(backward, y) / Error, backward);
        }
        while (TryGrow(column));
    }

    private void Start(ReadOnlySpan<double> column)
    {
        _forward.AsSpan(0, column.Length).Clear();
        _backward.AsSpan(^column.Length).Clear();
        (_forward[0], _backward[^1], _taps, Error) = (1, 1, 1, column[0]);
    }

    private bool TryGrow(ReadOnlySpan<double> column)
    {
        double reflection = _taps < column.Length ? -Dot(_backward.AsSpan(^_taps), column[1..]) / Error : 1;
        if (!(Math.Abs(reflection) < 1))
        {
            return false;
        }

        _taps++;
        Error *= 1 - (reflection * reflection);
        Span<double> forward = _forward.AsSpan(0, _taps), backward = _backward.AsSpan(^_taps);
        Span<Doubles> f = Vectors(forward), b = Vectors(backward);
        var k = new Doubles(reflection);
        for (int i = 0; i < f.Length; i++)
        {
            (f[i], b[i]) = (MulAdd(k, b[i], f[i]), MulAdd(k, f[i], b[i]));
        }

        for (int i = f.Length * Doubles.Count; i < forward.Length; i++)
        {
            (forward[i], backward[i]) =
                (forward[i] + (reflection * backward[i]), backward[i] + (reflection * forward[i]));
        }

        return true;
    }
}
