using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Analysis;

/// <summary>
/// A squared-exponential process of unit variance on a ring of cells, where the FFT diagonalises it (Turner 2010,
/// 3.2.2). It is held as its few significant Fourier coefficients, scaled to independent unit Gaussians: the weights.
/// Weights 2k and 2k + 1 are the real and imaginary parts of bin k. One thread may use it at a time.
/// </summary>
internal sealed class CirculantPrior
{
    /// <summary>In radians a time-scale. The spectrum is 78 dB down there.</summary>
    private const double HighestFrequency = 6;

    /// <summary>The time-scales of unobserved cells that keep the two ends apart.</summary>
    private const double Margin = 12;

    private readonly RealFft _fft;
    private readonly float[] _ring, _re, _im;

    /// <param name="cells">How many cells are observed. They come first on the ring.</param>
    /// <param name="timescale">In cells.</param>
    public CirculantPrior(int cells, double timescale)
    {
        Size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, cells + (Margin * timescale)));
        _fft = new RealFft(Size);
        (_ring, _re, _im) = (new float[Size], new float[_fft.PaddedBins], new float[_fft.PaddedBins]);
        double step = 2 * Math.PI * timescale / Size;
        Spectrum = new double[Math.Min(Size / 2, (int)(HighestFrequency / step) + 1)];
        for (int k = 0; k < Spectrum.Length; k++)
        {
            Spectrum[k] = Math.Sqrt(2 * Math.PI) * timescale * Math.Exp(-0.5 * k * step * k * step); // Eq. 3.34.
        }
    }

    /// <summary>The cells on the ring.</summary>
    public int Size { get; }

    /// <summary>The covariance's eigenvalue for each bin that is kept.</summary>
    public double[] Spectrum { get; }

    public int Weights => 2 * Spectrum.Length;

    /// <summary>The process that some weights stand for, at the ring's first cells.</summary>
    public void Synthesise(ReadOnlySpan<double> weights, Span<double> values)
    {
        Array.Clear(_re);
        Array.Clear(_im);
        for (int k = 0; k < Spectrum.Length; k++)
        {
            double gain = Gain(k);
            (_re[k], _im[k]) = ((float)(gain * weights[2 * k]), k == 0 ? 0 : (float)(gain * weights[(2 * k) + 1]));
        }

        _fft.Inverse(_re, _im, _ring);
        Spans.Widen(_ring.AsSpan(0, values.Length), values);
    }

    /// <summary>The transpose of <see cref="Synthesise"/>, which turns a gradient into the weights'.</summary>
    public void PullBack(ReadOnlySpan<double> gradient, Span<double> weights) =>
        Transform(gradient, weights, k => Gain(k) * (k == 0 ? 1 : 2) / Size);

    /// <summary>The inverse of <see cref="Synthesise"/>, for values that are smooth all the way round.</summary>
    public double[] Whiten(ReadOnlySpan<double> ring)
    {
        double[] weights = new double[Weights];
        Transform(ring, weights, k => 1 / Gain(k));
        return weights;
    }

    /// <summary>
    /// A scale for each weight that evens out the posterior's curvature, given the likelihood's typical curvature in a
    /// cell. It is for <see cref="Optimiser.Minimise"/>.
    /// </summary>
    public double[] Scales(double curvature) =>
        [.. Enumerable.Range(0, Weights).Select(i => 1 / Math.Sqrt(1 + (curvature * Spectrum[i / 2])))];

    /// <summary>
    /// The negative log joint (eq. 3.19) as a function of the weights, given the negative log-likelihood as a function
    /// of the first <paramref name="cells"/> values.
    /// </summary>
    public Objective Joint(int cells, Objective likelihood)
    {
        double[] values = new double[cells], slopes = new double[cells];
        return (weights, gradient) =>
        {
            Synthesise(weights, values);
            double cost = likelihood(values, slopes);
            PullBack(slopes, gradient);
            Spans.AddScaled(gradient, 1, weights);
            return cost + (0.5 * Spans.Dot(weights, weights));
        };
    }

    private double Gain(int k) => Math.Sqrt(Spectrum[k] * Size / (k == 0 ? 1 : 2));

    private void Transform(ReadOnlySpan<double> values, Span<double> weights, Func<int, double> gain)
    {
        Array.Clear(_ring);
        for (int i = 0; i < values.Length; i++)
        {
            _ring[i] = (float)values[i];
        }

        _fft.Forward(_ring, _re, _im);
        for (int k = 0; k < Spectrum.Length; k++)
        {
            double scale = gain(k);
            (weights[2 * k], weights[(2 * k) + 1]) = (scale * _re[k], k == 0 ? 0 : scale * _im[k]);
        }
    }
}
