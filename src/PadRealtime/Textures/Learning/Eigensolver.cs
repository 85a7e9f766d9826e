using MathNet.Numerics.Providers.LinearAlgebra;

namespace PadRealtime.Textures.Learning;

/// <summary>MathNet's decomposition of symmetric matrices, in arrays that are used again.</summary>
internal sealed class Eigensolver
{
    private readonly Arrays?[] _byOrder = new Arrays[TextureBands.Count + 1];

    /// <summary>The eigenvalues in rising order, with a column for each in <paramref name="vectors"/>.</summary>
    public double[] Solve(in BandMatrix matrix, out BandMatrix vectors)
    {
        int order = matrix.Rows;
        (double[] input, double[] columns, Complex[] values, double[] diagonal) = _byOrder[order] ??=
            new(new double[order * order], new double[order * order], new Complex[order], new double[order * order]);
        for (int i = 0; i < input.Length; i++)
        {
            input[i] = matrix[i % order, i / order];
        }

        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, order, input, columns, values, diagonal);
        vectors = matrix.Map((i, j, _) => columns[(j * order) + i]);
        return [.. values.Select(value => value.Real)];
    }

    /// <summary>Applies a function to the eigenvalues.</summary>
    public BandMatrix Map(in BandMatrix matrix, Func<double, double> function)
    {
        double[] mapped = [.. Solve(matrix, out BandMatrix vectors).Select(function)];
        return vectors.Map((_, j, x) => x * mapped[j]) * vectors.Transpose();
    }

    private sealed record Arrays(double[] Input, double[] Columns, Complex[] Values, double[] Diagonal);
}
