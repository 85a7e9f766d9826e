using PadRealtime.Numerics;
using PadRealtime.StateSpace;

namespace PadRealtime.Filterbanks;

/// <summary>
/// Multivariate probabilistic amplitude demodulation, M-PAD (Turner 2010, 5.3). Each band of a bank is a carrier, and
/// its envelope is the softplus of an offset plus a mix of shared modulators (eq. 5.40). It is immutable; its methods
/// allocate, and are not for the audio thread.
/// </summary>
public sealed class ModulatedBank
{
    private const int MostSteps = 10_000;

    /// <summary>The gain in log-probability, in nats, that is not worth another step.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Describes a model.</summary>
    /// <param name="carriers">The carriers' prior, and the noise.</param>
    /// <param name="offsets">Each band's mean before the softplus: −1,000 to 1,000.</param>
    /// <param name="modulators">From one to as many as there are bands.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or does not match the bands.</exception>
    public ModulatedBank(ProbabilisticBank carriers, IEnumerable<double> offsets, IEnumerable<Modulator> modulators)
    {
        ArgumentNullException.ThrowIfNull(carriers);
        ArgumentNullException.ThrowIfNull(modulators);
        int bands = carriers.Bands.Count;
        (Carriers, Offsets) = (carriers, Modulator.ByBand(offsets, nameof(offsets)));
        Modulators = [.. modulators.Take(bands + 1)];
        ArgumentOutOfRangeException.ThrowIfNotEqual(Offsets.Count, bands, nameof(offsets));
        if (Modulators.Count == 0 || Modulators.Count > bands || Modulators.Any(each => each?.Weights.Count != bands))
        {
            throw new ArgumentException($"There must be 1 to {bands}, each with {bands} weights.", nameof(modulators));
        }
    }

    /// <summary>The carriers' prior.</summary>
    public ProbabilisticBank Carriers { get; }

    /// <summary>Each band's mean before the softplus.</summary>
    public IReadOnlyList<double> Offsets { get; }

    /// <summary>The modulators' priors and weights.</summary>
    public IReadOnlyList<Modulator> Modulators { get; }

    /// <summary>Estimates the offsets and modulators from the principal components of a sound's envelopes.</summary>
    /// <param name="carriers">A bank that has been fitted to the sound.</param>
    /// <param name="samples">At least a tenth of a second, and at most 2²⁴ over the number of bands.</param>
    /// <param name="modulators">From one to as many as there are bands.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public static ModulatedBank Learn(ProbabilisticBank carriers, ReadOnlySpan<float> samples, int modulators)
    {
        ArgumentNullException.ThrowIfNull(carriers);
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, carriers.SampleRate / 10, nameof(samples));
        ArgumentOutOfRangeException.ThrowIfLessThan(modulators, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(modulators, carriers.Bands.Count);
        var statistics = new EnvelopeStatistics(carriers, samples);
        return new ModulatedBank(carriers, statistics.Offsets, statistics.PrincipalModulators(modulators));
    }

    /// <summary>Finds the most probable modulators, with the carriers integrated out (5.3.2).</summary>
    /// <param name="samples">Those that are not finite are missing. Samples times bands is at most 2²⁴.</param>
    /// <param name="steps">The most steps of the search, each about three smoothings' work: 0 to 10,000.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public Demodulation Infer(ReadOnlySpan<float> samples, int steps = 100) =>
        InferFrom([new double[Modulators.Count]], samples, steps);

    /// <summary>
    /// Searches from several starts, and keeps the most probable result. Modulators that can explain the same sound
    /// give the posterior several peaks.
    /// </summary>
    /// <param name="starts">One or more. Each holds every modulator at a level, from −100 to 100.</param>
    /// <param name="samples">Those that are not finite are missing. Samples times bands is at most 2²⁴.</param>
    /// <param name="steps">The most steps of each search: 0 to 10,000.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public Demodulation InferFrom(IReadOnlyList<double[]> starts, ReadOnlySpan<float> samples, int steps = 100)
    {
        ArgumentNullException.ThrowIfNull(starts);
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, MostSteps);
        if (starts.Count == 0
            || !starts.All(start => start?.Length == Modulators.Count && start.All(level => Math.Abs(level) <= 100)))
        {
            throw new ArgumentException(
                $"There must be at least one, each with {Modulators.Count} levels from −100 to 100.", nameof(starts));
        }

        Carriers.CheckLength(samples);
        var posterior = new ModulatorPosterior(this, [.. samples]);
        double[][] peaks = [.. starts.Select(posterior.Constant)];
        Array.ForEach(peaks, peak => Lbfgs.Minimise(posterior.Cost, peak, steps, Tolerance));
        double[] point =
            peaks is [var only] ? only : peaks.MinBy(peak => posterior.Cost(peak, new double[peak.Length]))!;
        double[][] modulators = posterior.Modulators(point);
        double[] envelopes = posterior.Envelopes(modulators);
        ForwardPass pass = Carriers.Filter(samples, envelopes);
        return new Demodulation(Carriers, modulators, envelopes, new(Carriers, pass, BlockSmoother.Means(pass)));
    }
}
