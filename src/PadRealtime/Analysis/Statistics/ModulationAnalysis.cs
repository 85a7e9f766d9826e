using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Numerics;

namespace PadRealtime.Analysis;

/// <summary>
/// The modulation statistics of a recording (Turner 2010, 3.5.5 and 5.1), from GP-PAD(1) in each gammatone band. The
/// statistics across bands are those of the transformed envelopes: the envelopes before their softplus.
/// </summary>
public sealed class ModulationAnalysis
{
    /// <summary>The number of bands unless another is asked for.</summary>
    public const int DefaultBands = 16;

    internal const double FewestSeconds = 0.1;

    /// <summary>One a millisecond, which is the unit of the slopes.</summary>
    private const double RowsPerSecond = 1000;

    /// <summary>Digital silence has no transformed envelope, so it counts as this far below the mean.</summary>
    private const double LowestDeviations = 4;

    private ModulationAnalysis(BandModulation[] bands, double[][] covariance, double[][] slopes)
    {
        PrincipalComponent[] components = Comodulation.Principal(covariance);
        (Bands, PrincipalComponents) = (bands, components);
        Correlation = Comodulation.Correlation(covariance);
        Dimensionality = Comodulation.Dimensionality(components);
        SlowFeatures = Comodulation.Slow(components[..Dimensionality], slopes);
    }

    /// <summary>From the lowest up.</summary>
    public IReadOnlyList<BandModulation> Bands { get; }

    /// <summary>The correlation of each band with each.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlation { get; }

    /// <summary>As many as there are bands, the strongest first.</summary>
    public IReadOnlyList<PrincipalComponent> PrincipalComponents { get; }

    /// <summary>How many principal components hold 99% of the variance.</summary>
    public int Dimensionality { get; }

    /// <summary>The rotation of those components into slow features, the slowest first.</summary>
    public IReadOnlyList<SlowFeature> SlowFeatures { get; }

    /// <summary>Analyses a recording.</summary>
    /// <param name="samples">Interleaved, and at least 0.1 s. Several channels count as their mean power.</param>
    /// <param name="format">A format that processors take.</param>
    /// <param name="bands">From 1, which is the whole spectrum, to 64.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the sound is silent or constant.</exception>
    public static ModulationAnalysis Of(
        ReadOnlyMemory<float> samples,
        StreamFormat format,
        int bands = DefaultBands,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        Of(new Subbands(new MemoryRecording(samples, StreamFormat.Checked(format)), bands), progress, cancellation);

    /// <summary>Analyses a recording of any length.</summary>
    /// <exception cref="ArgumentException">The sound is too short, silent or constant.</exception>
    public static ModulationAnalysis Of(Subbands sound, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (sound.Frames < FewestSeconds * sound.Format.SampleRate || !sound.Varies)
        {
            throw new ArgumentException(sound.Frames < FewestSeconds * sound.Format.SampleRate
                ? $"analysis needs at least {FewestSeconds} s of sound"
                : "it is silent or constant, so there is no modulation to analyse");
        }

        int count = sound.Count;
        var chunks = new ChunkedDemodulator(sound, [.. Enumerable.Repeat(new Demodulator(), count)], RowsPerSecond);
        RunningCovariance envelopes = new(count), transformed = new(count), slopes = new(count);
        double[] amplitudes = new double[count], x = new double[count], change = new double[count];
        chunks.Run(Observe, takeCarriers: null, progress, cancellation);

        double[][] spread = envelopes.Covariance();
        BandModulation[] bands = [.. chunks.Bands.Select((band, d) => new BandModulation(
            count == 1 ? null : sound.Centres[d],
            band.Level,
            band.Parameters?.TimescaleMs ?? (1000.0 * sound.Frames / sound.Format.SampleRate),
            envelopes.Mean[d] > 0 ? Math.Sqrt(spread[d][d]) / envelopes.Mean[d] : 0))];
        return new ModulationAnalysis(bands, transformed.Covariance(), slopes.Covariance());

        void Observe(ReadOnlySpan<EnvelopePoint> row)
        {
            for (int d = 0; d < count; d++)
            {
                double next = Transform(row[d].Envelope, chunks.Bands[d].Parameters);
                (amplitudes[d], change[d], x[d]) = (row[d].Envelope, row[d].Time > 0 ? next - x[d] : 0, next);
            }

            envelopes.Add(amplitudes);
            transformed.Add(x);
            slopes.Add(change);
        }
    }

    private static double Transform(double envelope, DemodulationParameters? parameters) =>
        parameters is { CarrierVariance: > 0 }
            ? Math.Max(
                EnvelopeLink.Softplus.Invert(envelope / Math.Sqrt(parameters.CarrierVariance)),
                parameters.Mean - (LowestDeviations * Math.Sqrt(parameters.Variance)))
            : 0;
}
