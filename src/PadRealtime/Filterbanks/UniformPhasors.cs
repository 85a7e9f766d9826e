using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Filterbanks;

/// <summary>
/// The posterior means of evenly spaced, equal phasors (Turner 2010, F.2.3), by FFT. With N of them round the circle,
/// their sum's covariance is r^|τ| at multiples of N and zero between. Without noise its inverse has three taps, so a
/// phasor's posterior mean is a Fourier coefficient under the window sinh γ(N − |τ|) / sinh γN, where r = e^−γ.
/// The even bins of a transform of 2N points are one such bank, and the odd bins a second that lies between its bands.
/// </summary>
internal sealed class UniformPhasors
{
    /// <summary>A phasor's bandwidth over the spacing of its bank. Wider ones give a more pointed window.</summary>
    public const double RelativeBandwidth = 0.1;

    private readonly float[] _window, _frame;

    /// <param name="period">N: the sample rate over a bank's spacing. A power of two, at least 8.</param>
    public UniformPhasors(int period)
    {
        (Period, Fft, _frame) = (period, new RealFft(2 * period), new float[2 * period]);
        double decay = Math.PI * RelativeBandwidth / period, sum = 0;
        double Instant(int lag) =>
            Math.Sinh(decay * Math.Max(0, period - Math.Abs(lag))) / Math.Sinh(decay * period) * 2 / period;

        _window = new float[2 * Reach];
        for (int lag = -Reach; lag < Reach; lag++)
        {
            sum += Instant(lag + Blur) - Instant(lag - Blur - 1);
            _window[Reach + lag] = (float)(sum / ((2 * Blur) + 1));
        }
    }

    public int Period { get; }

    /// <summary>
    /// Each phasor is averaged over this many samples each way, in its turning frame (eq. 5.25). That rounds the
    /// window's point, which would leak every partial into the bands around it.
    /// </summary>
    public int Blur => Period / 4;

    /// <summary>How many samples each way the posterior depends on.</summary>
    public int Reach => Period + Blur;

    public RealFft Fft { get; }

    /// <summary>The weight of the sample at a lag.</summary>
    public float Window(int lag) => _window[Reach + lag];

    /// <summary>
    /// The phasors at the middle of twice <see cref="Reach"/> samples. Odd bins come out negated, and the first and
    /// last, whose phasors have half the variance, doubled.
    /// </summary>
    public void Infer(ReadOnlySpan<float> samples, Span<float> re, Span<float> im)
    {
        Array.Clear(_frame);
        Lanes.AddProduct(samples[Blur..^Blur], _window.AsSpan(Blur), _frame);
        Lanes.AddProduct(samples[..Blur], _window, _frame.AsSpan(^Blur..));
        Lanes.AddProduct(samples[^Blur..], _window.AsSpan(^Blur..), _frame);
        Fft.Forward(_frame, re, im);
    }
}
