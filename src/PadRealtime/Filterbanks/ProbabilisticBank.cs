using PadRealtime.Engine;
using PadRealtime.StateSpace;

namespace PadRealtime.Filterbanks;

/// <summary>
/// A probabilistic filter bank (Turner 2010, 5.2.2): sound as a sum of narrow-band Gaussian processes and white noise.
/// Analysis is inference, and synthesis is addition. Samples that are not finite are missing. A bank is immutable; its
/// methods allocate, and are not for the audio thread.
/// </summary>
public sealed class ProbabilisticBank
{
    internal const int MostBands = 128, MostCoefficients = 1 << 24;

    private const double NarrowestHertz = 0.01, SmallestVariance = 1e-30, LargestVariance = 1e30;

    private readonly Resonator[] _resonators;

    private ProbabilisticBank(bool isPhasor, int sampleRate, IEnumerable<BankBand> bands, double noiseVariance)
    {
        ArgumentNullException.ThrowIfNull(bands);
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleRate, StreamFormat.MinSampleRate);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleRate, StreamFormat.MaxSampleRate);
        (IsPhasor, SampleRate, NoiseVariance) = (isPhasor, sampleRate, noiseVariance);
        Bands = [.. bands.Take(MostBands + 1)];
        if (Bands.Count is 0 or > MostBands || Bands.Any(band => band != Limit(band) || HasNaN(band)))
        {
            throw new ArgumentException($"A bank has 1 to {MostBands} bands, each within its ranges.", nameof(bands));
        }

        if (noiseVariance is not (>= SmallestVariance and <= LargestVariance))
        {
            throw new ArgumentOutOfRangeException(nameof(noiseVariance), "It must lie between 1e-30 and 1e30.");
        }

        _resonators = [.. Bands.Select(band => new Resonator(
            isPhasor,
            Angle: Math.Tau * band.Centre / sampleRate,
            Radius: Math.Exp(-Math.PI * band.Bandwidth / sampleRate),
            band.Variance))];
        Model = new BlockModel([.. _resonators.Select(resonator => resonator.Block)], noiseVariance);
    }

    /// <summary>Samples a second.</summary>
    public int SampleRate { get; }

    /// <summary>The bands, in the order given.</summary>
    public IReadOnlyList<BankBand> Bands { get; }

    /// <summary>The variance of the white noise that belongs to no band.</summary>
    public double NoiseVariance { get; }

    internal bool IsPhasor { get; }

    internal BlockModel Model { get; }

    /// <summary>A bank of 1 to 128 AR(2) processes (5.2.2.3), at 8 to 192 kHz.</summary>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public static ProbabilisticBank Autoregressive(int sampleRate, IEnumerable<BankBand> bands, double noiseVariance) =>
        new(isPhasor: false, sampleRate, bands, noiseVariance);

    /// <summary>A bank of 1 to 128 first-order probabilistic phasors (5.2.2.4), at 8 to 192 kHz.</summary>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public static ProbabilisticBank Phasors(int sampleRate, IEnumerable<BankBand> bands, double noiseVariance) =>
        new(isPhasor: true, sampleRate, bands, noiseVariance);

    /// <summary>
    /// This bank with its centres, bandwidths and variances moved to a local maximum of a sound's spectral likelihood
    /// (eq. 5.16). The noise's variance stays.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than 64 samples.</exception>
    public ProbabilisticBank Fit(ReadOnlySpan<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, SpectrumFit.FewestSamples, nameof(samples));
        IEnumerable<BankBand> bands = new SpectrumFit(_resonators, NoiseVariance, samples).Solve().Select(band =>
            new BankBand(
                Centre: band.Angle * SampleRate / Math.Tau,
                Bandwidth: -Math.Log(band.Radius) * SampleRate / Math.PI,
                band.Variance));
        return new ProbabilisticBank(IsPhasor, SampleRate, bands.Select(Limit), NoiseVariance);
    }

    /// <summary>The bands' exact posterior means, by Kalman smoothing.</summary>
    /// <exception cref="ArgumentException">Samples times bands is zero, or more than 2²⁴.</exception>
    public BankAnalysis Smooth(ReadOnlySpan<float> samples)
    {
        ForwardPass pass = Filter(samples);
        return new BankAnalysis(this, pass, BlockSmoother.Means(pass));
    }

    /// <summary>
    /// One draw of the bands from their posterior, by forward-filter backward-sampling. With every sample missing, it
    /// is a draw from the prior.
    /// </summary>
    /// <inheritdoc cref="Smooth" path="/exception"/>
    public BankAnalysis Sample(ReadOnlySpan<float> samples, int seed)
    {
        ForwardPass pass = Filter(samples);
        return new BankAnalysis(this, pass, BackwardSampler.Draw(pass, new Random(seed)));
    }

    /// <summary>Each band's posterior variance at each sample. It depends only on which samples are missing.</summary>
    /// <inheritdoc cref="Smooth" path="/exception"/>
    public double[][] Variances(ReadOnlySpan<float> samples)
    {
        double[] variances = BlockSmoother.Variances(Filter(samples));
        return [.. Enumerable.Range(0, Bands.Count).Select(band => Column(variances, band))];
    }

    internal ForwardPass Filter(ReadOnlySpan<float> samples, double[]? envelopes = null)
    {
        CheckLength(samples);
        return new ForwardPass(Model, samples, envelopes);
    }

    internal void CheckLength(ReadOnlySpan<float> samples)
    {
        int most = MostCoefficients / Bands.Count;
        if (samples.IsEmpty || samples.Length > most)
        {
            throw new ArgumentException($"This bank takes 1 to {most} samples.", nameof(samples));
        }
    }

    /// <summary>One band of a table that holds every band at each sample in turn.</summary>
    internal double[] Column(double[] table, int band)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(band);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(band, Bands.Count);
        return [.. Enumerable.Range(0, table.Length / Bands.Count).Select(t => table[(t * Bands.Count) + band])];
    }

    private static bool HasNaN(BankBand band) => double.IsNaN(band.Centre + band.Bandwidth + band.Variance);

    private BankBand Limit(BankBand band) => new(
        Math.Clamp(band.Centre, 0, SampleRate / 2.0),
        Math.Clamp(band.Bandwidth, NarrowestHertz, SampleRate),
        Math.Clamp(band.Variance, SmallestVariance, LargestVariance));
}
