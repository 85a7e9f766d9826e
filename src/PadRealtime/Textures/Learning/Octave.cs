using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PadRealtime.Textures.Learning;

/// <summary>One octave of modulation frequency, and how the bands' drives vary together within it.</summary>
internal sealed class Octave
{
    /// <summary>From time-scales of seconds to about a millisecond.</summary>
    public const int Count = 12;

    /// <summary>Principal components with less variance than this, summed over the bands, are dropped.</summary>
    private const double Negligible = 0.003;

    private readonly Matrix<double> _measured, _slopes;

    public Octave(int index, ModulationSpectra drives)
    {
        Low = 0.125 * (1 << index);
        (From, To) = (index == 0 ? 0 : Low, index == Count - 1 ? double.MaxValue : 2 * Low);

        // A short recording has fewer cycles of a slow octave than there are bands.
        Covariance = drives.Covariance(From, To);
        Matrix<double> ridge = 1e-5 * Matrix<double>.Build.DenseIdentity(Covariance.RowCount);
        _measured = Covariance + ridge;
        _slopes = drives.Covariance(From, To, ofSlopes: true) + (2 * Low * Low * ridge);
    }

    /// <summary>The modulators lie between this frequency and twice it.</summary>
    public double Low { get; }

    /// <summary>The frequencies that the octave answers for, which for the first and last go on to the ends.</summary>
    public double From { get; }

    /// <inheritdoc cref="From"/>
    public double To { get; }

    public Matrix<double> Covariance { get; set; }

    /// <summary>Applies a function to the eigenvalues of a symmetric matrix.</summary>
    public static Matrix<double> MapEigenvalues(Matrix<double> matrix, Func<double, double> function)
    {
        Evd<double> evd = matrix.Evd(Symmetricity.Symmetric);
        Matrix<double> mapped =
            Matrix<double>.Build.DenseDiagonal(matrix.RowCount, matrix.RowCount, i => function(evd.D[i, i]));
        return (evd.EigenVectors * mapped).TransposeAndMultiply(evd.EigenVectors);
    }

    /// <summary>
    /// Modulators with this covariance (Turner 2010, 5.1). PCA finds how many there are. Slow feature analysis then
    /// turns them to the directions in which the recording moves slowest and fastest, and gives each its frequency.
    /// </summary>
    public IEnumerable<TextureModulator> Modulators()
    {
        Evd<double> pca = Covariance.Evd(Symmetricity.Symmetric);
        int[] kept = [.. Enumerable.Range(0, Covariance.RowCount).Where(i => pca.D[i, i] > Negligible)];
        if (kept.Length == 0)
        {
            return [];
        }

        Matrix<double> axes = Matrix<double>.Build.DenseOfColumnVectors(kept.Select(i => pca.EigenVectors.Column(i)));
        Matrix<double> whitening = axes * MapEigenvalues(axes.Transpose() * _measured * axes, x => 1 / Math.Sqrt(x));
        Evd<double> sfa = (whitening.Transpose() * _slopes * whitening).Evd(Symmetricity.Symmetric);
        Matrix<double> weights =
            axes.MapIndexed((_, j, x) => x * Math.Sqrt(pca.D[kept[j], kept[j]])) * sfa.EigenVectors;
        return Enumerable.Range(0, kept.Length).Select(j => new TextureModulator(
            (float)Math.Clamp(Math.Sqrt(Math.Abs(sfa.D[j, j])), Low, Math.Min(2 * Low, 400)),
            [.. Enumerable.Range(0, TextureBands.Count)
                .Select(band => band < weights.RowCount ? (float)weights[band, j] : 0)]));
    }
}
