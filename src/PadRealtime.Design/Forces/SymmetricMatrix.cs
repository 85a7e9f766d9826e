using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Design.Forces;

/// <summary>A symmetric matrix, stored whole, with the few updates in which a Kalman filter spends its time.</summary>
internal sealed unsafe class SymmetricMatrix
{
    private readonly AlignedArray<double> _values;

    public SymmetricMatrix(int size)
    {
        Size = (size + (2 * Doubles.Count) - 1) / (2 * Doubles.Count) * 2 * Doubles.Count;
        _values = new(Size * Size);
    }

    /// <summary>The size asked for, rounded up to whole pairs of vectors.</summary>
    public int Size { get; }

    public Span<double> this[int row] => _values.AsSpan(row * Size, Size);

    public void Clear() => _values.Span.Clear();

    /// <summary>Adds scale × v vᵀ.</summary>
    public void AddSquare(double scale, ReadOnlySpan<double> vector)
    {
        fixed (double* values = _values.Span, v = vector[..Size])
        {
            Doubles* to = (Doubles*)values, end = (Doubles*)(v + Size);
            for (int i = 0; i < Size; i++)
            {
                var factor = new Doubles(scale * v[i]);
                for (var from = (Doubles*)v; from < end; from += 2, to += 2)
                {
                    to[0] = MulAdd(factor, from[0], to[0]);
                    to[1] = MulAdd(factor, from[1], to[1]);
                }
            }
        }
    }

    /// <summary>Writes the product with a vector, and returns the quadratic form.</summary>
    public double Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        fixed (double* values = _values.Span, v = vector[..Size], result = product[..Size])
        {
            Doubles* row = (Doubles*)values, end = (Doubles*)(v + Size);
            for (int i = 0; i < Size; i++)
            {
                Doubles even = default, odd = default;
                for (var from = (Doubles*)v; from < end; from += 2, row += 2)
                {
                    even = MulAdd(row[0], from[0], even);
                    odd = MulAdd(row[1], from[1], odd);
                }

                result[i] = Vector.Sum(even + odd);
            }
        }

        return Dot(vector, product);
    }

    /// <summary>Sets a row and its column.</summary>
    public void SetCross(int index, ReadOnlySpan<double> values)
    {
        values.CopyTo(this[index]);
        Span<double> column = _values.Span[index..];
        for (int i = 0; i < values.Length; i++)
        {
            column[i * values.Length] = values[i];
        }
    }

    /// <summary>Adds a vᵀ + v aᵀ, where a is zero but for these weights in these places.</summary>
    public void AddCrosses(ReadOnlySpan<int> places, ReadOnlySpan<double> weights, ReadOnlySpan<double> vector)
    {
        weights = weights[..places.Length];
        for (int p = 0; p < places.Length; p++)
        {
            AddScaled(this[places[p]], weights[p], vector);
        }

        for (int i = 0; i < Size; i++)
        {
            Span<double> row = this[i];
            double value = vector[i];
            for (int p = 0; p < places.Length; p++)
            {
                row[places[p]] += weights[p] * value;
            }
        }
    }
}
