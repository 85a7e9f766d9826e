using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis;

/// <summary>
/// A symmetric, positive definite band matrix. Row i is stored from its diagonal rightwards, and rows past the last
/// are scratch, which spares the loops their edges.
/// </summary>
internal sealed class SymmetricBand(int size, int width)
{
    private readonly double[] _entries = new double[(size + width) * width];

    public Span<double> Rows(int first, int count = 1) => _entries.AsSpan(first * width, count * width);

    public void Clear() => Array.Clear(_entries);

    public void CopyTo(SymmetricBand other) => _entries.CopyTo(other._entries, 0);

    /// <summary>Both vectors have a row's width to spare.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (int i = 0; i < size; i++)
        {
            product[i] += Dot(Rows(i), vector[i..]);
            AddScaled(product.Slice(i + 1, width - 1), vector[i], Rows(i)[1..]);
        }
    }

    /// <summary>Replaces the matrix by its factors L D Lᵀ, and returns the logarithm of its determinant.</summary>
    /// <param name="leastPivot">Rounding must not take a pivot to zero.</param>
    public double Factor(double leastPivot)
    {
        double logDeterminant = 0;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = Rows(i);
            double inverse = 1 / (row[0] = Math.Max(row[0], leastPivot));
            logDeterminant += Math.Log(row[0]);
            for (int d = 1; d < width; d++)
            {
                double factor = row[d] * inverse;
                AddScaled(Rows(i + d)[..^d], -factor, row[d..]);
                row[d] = factor;
            }
        }

        return logDeterminant;
    }

    /// <summary>After <see cref="Factor"/>: multiplies by the inverse a vector with a row's width to spare.</summary>
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            AddScaled(vector.Slice(i + 1, width - 1), -vector[i], Rows(i)[1..]);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] = (vector[i] / Rows(i)[0]) - Dot(Rows(i)[1..], vector[(i + 1)..]);
        }
    }

    /// <summary>After <see cref="Factor"/>: leaves the inverse's band, by Takahashi's recursion.</summary>
    public void Invert()
    {
        Span<double> factors = new double[width];
        for (int i = size - 1; i >= 0; i--)
        {
            Span<double> row = Rows(i);
            row.CopyTo(factors);
            row.Clear();
            for (int d = 1; d < width; d++)
            {
                ReadOnlySpan<double> later = Rows(i + d)[..^d];
                row[d] -= Dot(later, factors[d..]);
                AddScaled(row[(d + 1)..], -factors[d], later[1..]);
            }

            row[0] = (1 / factors[0]) - Dot(row[1..], factors[1..]);
        }
    }
}
