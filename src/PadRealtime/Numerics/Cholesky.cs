using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Numerics;

/// <summary>The factor L of a covariance L Lᵀ. Directions without variance are left out.</summary>
internal sealed class Cholesky(int size)
{
    private const double SmallestPivot = 1e-13;

    private readonly double[] _lower = new double[size * size];

    /// <summary>Of the covariance: minus infinity if a direction was left out.</summary>
    public double LogDeterminant => 2 * Enumerable.Range(0, size).Sum(i => Math.Log(_lower[(i * size) + i]));

    public void Factor(ReadOnlySpan<double> covariance)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = Row(i);
            covariance.Slice(i * size, i + 1).CopyTo(row);
            Substitute(row[..i]);
            double pivot = row[i] - Dot(row[..i], row);
            row[i] = pivot > SmallestPivot * row[i] ? Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>Turns independent unit noise into noise of this covariance.</summary>
    public void Colour(Span<double> noise)
    {
        for (int i = size - 1; i >= 0; i--)
        {
            noise[i] = Dot(Row(i), noise);
        }
    }

    /// <summary>Multiplies by the covariance's inverse.</summary>
    public void Solve(Span<double> vector)
    {
        Substitute(vector);
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] = Divide(vector[i], i);
            AddScaled(vector[..i], -vector[i], Row(i));
        }
    }

    private void Substitute(Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = Divide(vector[i] - Dot(vector[..i], Row(i)), i);
        }
    }

    private Span<double> Row(int i) => _lower.AsSpan(i * size, i + 1);

    private double Divide(double value, int i) => _lower[(i * size) + i] is > 0 and double pivot ? value / pivot : 0;
}
