using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>
/// A bank of probabilistic phasors (Turner 2010, 5.2.2.4) with a band on every frequency of a <see cref="RingFft"/>.
/// With thousands of bands the Kalman recursion is out of reach, but their sum is a stationary Gaussian process
/// (eq. 5.15), so the Fourier transform diagonalises its precision.
/// </summary>
/// <param name="fft">Takes the sizes that windows and orders add up to.</param>
/// <param name="largestSize">The largest of those.</param>
/// <param name="decay">What is left of a phasor after one sample.</param>
internal sealed class DenseBank(RingFft fft, int largestSize, double decay)
{
    /// <summary>White noise, as a share of the power, that keeps every solve well conditioned.</summary>
    public const double NoiseShare = 1e-9;

    private readonly Levinson _levinson = new(largestSize / 2);
    private readonly AlignedArray<double> _ring = new(largestSize);
    private readonly double[] _inverseSpectrum = new double[largestSize / 2];

    /// <summary>The samples on the ring, which is twice the bands.</summary>
    public int Size { get; private set; }

    /// <summary>The variance of the bands' sum.</summary>
    public double Variance { get; private set; }

    /// <summary>The precision between two samples, by their distance.</summary>
    public ReadOnlySpan<double> Precision => _ring.AsSpan(0, Size / 2);

    /// <summary>
    /// Sets the bands' variances to the maximum-entropy spectrum that matches a window's autocorrelation up to the lag
    /// <paramref name="order"/>. False when the window is silent.
    /// </summary>
    public bool TryFit(ReadOnlySpan<double> window, int order)
    {
        Span<double> ring = _ring.AsSpan(0, RingFft.SizeFor(window.Length + order));
        window.CopyTo(ring);
        ring[window.Length..].Clear();
        Tapers.FadeEnds(ring[..window.Length], window.Length / 2);
        fft.Power(ring);
        fft.Inverse(ring);
        if (ring[0] <= 0)
        {
            return false;
        }

        ring[0] *= 1 + NoiseShare;
        _levinson.Whiten(ring[..(order + 1)]).CopyTo(ring);
        ring[(order + 1)..].Clear();
        const double HannPower = 3.0 / 8;
        double innovation = _levinson.Error / (HannPower * window.Length);
        Span<double> variances = fft.Power(ring);
        double share = innovation / variances.Length;
        foreach (ref double variance in variances)
        {
            variance = share / variance;
        }

        SetVariances(variances);
        return true;
    }

    /// <summary>Takes each band's variance, in the transform's order.</summary>
    public void SetVariances(ReadOnlySpan<double> variances)
    {
        int bands = variances.Length;
        Size = 2 * bands;
        Span<double> ring = _ring.AsSpan(0, Size);
        variances.CopyTo(ring);
        ring[bands..].Clear();

        // The covariance at lag τ is decay^τ Σ variance cos ωτ (eq. 5.35).
        fft.Inverse(ring);
        Variance = ring[0] *= bands;
        double weight = bands;
        for (int lag = 1; lag < bands; lag++)
        {
            weight *= decay;
            ring[Size - lag] = -(ring[lag] *= weight);
        }

        fft.Forward(ring);
        for (int k = 0; k < bands; k++)
        {
            ring[k] = _inverseSpectrum[k] = 1 / (double.MaxNative(ring[k], 0) + (NoiseShare * Variance));
        }

        ring[bands..].Clear();
        fft.Inverse(ring);
    }

    /// <summary>Multiplies <see cref="Size"/> samples by the precision matrix.</summary>
    public void ApplyPrecision(Span<double> ring)
    {
        fft.Forward(ring);
        Multiply(ring[..(Size / 2)], _inverseSpectrum);
        Multiply(ring[(Size / 2)..], _inverseSpectrum);
        fft.Inverse(ring);
    }
}
