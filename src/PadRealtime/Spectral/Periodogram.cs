using PadRealtime.Numerics;

namespace PadRealtime.Spectral;

/// <summary>The power spectra of windowed frames. It allocates only when it is made.</summary>
/// <param name="fft">At least as long as the window. A frame is padded with zeros.</param>
/// <param name="window">Its length is a frame's.</param>
internal sealed class Periodogram(RealFft fft, float[] window)
{
    private readonly float[] _frame = new float[fft.Size];
    private readonly Spectrum _spectrum = new(fft.PaddedBins);

    /// <summary>Under Hann's window.</summary>
    public Periodogram(int size)
        : this(new RealFft(size), Tapers.Sample(Tapers.Hann, size))
    {
    }

    public RealFft Fft => fft;

    public float[] Window => window;

    /// <summary>Adds the power in each bin of one channel's first frame, times a weight. Damage counts as 0.</summary>
    public void Add(ReadOnlySpan<float> samples, float[] power, float weight = 1, int channel = 0, int channels = 1)
    {
        Span<float> frame = _frame.AsSpan(0, window.Length);
        Interleaving.Extract(samples, channel, channels, frame);
        Span<Floats> vectors = Lanes.Vectors(frame), taper = Lanes.Vectors(window.AsSpan());
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = Lanes.Where(Vector.IsFinite(vectors[i]).As<float, int>(), vectors[i] * taper[i]);
        }

        for (int i = vectors.Length * Floats.Count; i < frame.Length; i++)
        {
            frame[i] = float.IsFinite(frame[i]) ? frame[i] * window[i] : 0;
        }

        fft.Forward(_frame, _spectrum.Re, _spectrum.Im);
        _spectrum.AddPowerTo(Lanes.Vectors(power.AsSpan()), weight);
    }
}
