using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>One octave of modulation frequency, and how the bands' drives vary together within it.</summary>
internal sealed class Octave
{
    /// <summary>From time-scales of seconds to about a millisecond.</summary>
    public const int Count = 12;

    /// <summary>Principal components with less variance than this, summed over the bands, are dropped.</summary>
    private const double Negligible = 0.003;

    /// <summary>A short recording has fewer cycles of a slow octave than there are bands.</summary>
    private const double Ridge = 1e-5;

    private readonly BandMatrix _measured, _slopes;

    public Octave(int index, ModulationSpectra drives)
    {
        Low = 0.125 * (1 << index);
        (From, To) = (index == 0 ? 0 : Low, index == Count - 1 ? double.MaxValue : 2 * Low);
        Covariance = drives.Covariance(From, To);
        BandMatrix identity = BandMatrix.Identity(Covariance.Rows);
        _measured = Covariance.Plus(Ridge, identity);
        _slopes = drives.Covariance(From, To, ofSlopes: true).Plus(2 * Low * Low * Ridge, identity);
    }

    /// <summary>The modulators lie between this frequency and twice it.</summary>
    public double Low { get; }

    /// <summary>The frequencies that the octave answers for, which for the first and last go on to the ends.</summary>
    public double From { get; }

    /// <inheritdoc cref="From"/>
    public double To { get; }

    public BandMatrix Covariance { get; set; }

    /// <summary>
    /// Modulators with this covariance (Turner 2010, 5.1). PCA finds how many there are. Slow feature analysis then
    /// turns them to the directions in which the recording moves slowest and fastest, and gives each its frequency.
    /// </summary>
    public TextureModulator[] Modulators(Eigensolver solver)
    {
        double[] kept = [.. Covariance.Decompose(solver, out BandMatrix axes).Where(variance => variance > Negligible)];
        if (kept.Length == 0)
        {
            return [];
        }

        axes = axes.LastColumns(kept.Length);
        BandMatrix whitening =
            axes * (axes.Transpose() * _measured * axes).MapEigenvalues(solver, x => 1 / Math.Sqrt(x));
        double[] speeds = (whitening.Transpose() * _slopes * whitening).Decompose(solver, out BandMatrix directions);
        BandMatrix weights = axes.Map((_, j, x) => x * Math.Sqrt(kept[j])) * directions;
        var modulators = new TextureModulator[kept.Length];
        for (int j = 0; j < modulators.Length; j++)
        {
            double hertz = Math.Clamp(Math.Sqrt(Math.Abs(speeds[j])), Low, Math.Min(2 * Low, 400));
            modulators[j] = new TextureModulator((float)hertz, new float[TextureBands.Count]);
            for (int band = 0; band < weights.Rows; band++)
            {
                modulators[j].Weights[band] = (float)weights[band, j];
            }
        }

        return modulators;
    }
}
