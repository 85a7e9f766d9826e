using PadRealtime.Numerics;

namespace PadRealtime.Spectral;

/// <summary>One channel's streaming short-time Fourier transform, and its inverse by overlap and add.</summary>
internal sealed class Stft(StftLayout layout, RealFft fft)
{
    private readonly float[] _history = new float[layout.Length];
    private readonly float[] _frame = new float[layout.FftSize];
    private readonly float[] _overlap = new float[layout.Synthesis.Length];

    /// <summary>Where the next hop of input goes.</summary>
    public Span<float> Input => _history.AsSpan(^layout.Hop..);

    /// <summary>
    /// After <see cref="Synthesise"/>: the hop at the start of that frame's synthesis window, complete.
    /// </summary>
    public ReadOnlySpan<float> Output => _overlap.AsSpan(..layout.Hop);

    public void Reset() => Lanes.Clear(_history, _overlap);

    /// <summary>Transforms the frame that ends with <see cref="Input"/>, and makes room for the next hop.</summary>
    public void Analyse(Spectrum spectrum)
    {
        _frame.AsSpan().Clear();
        Lanes.AddProduct(_history, layout.Analysis, _frame);
        fft.Forward(_frame, spectrum.Re, spectrum.Im);
        Skip();
    }

    /// <summary>Makes room for the next hop without transforming this one.</summary>
    public void Skip() => _history.AsSpan(layout.Hop..).CopyTo(_history);

    public void Synthesise(Spectrum spectrum)
    {
        _overlap.AsSpan(layout.Hop..).CopyTo(_overlap);
        _overlap.AsSpan(^layout.Hop..).Clear();
        fft.Inverse(spectrum.Re, spectrum.Im, _frame);
        Lanes.AddProduct(_frame.AsSpan(layout.Length - _overlap.Length, _overlap.Length), layout.Synthesis, _overlap);
    }

    /// <summary>Mixes a hop of sound, or none, into <see cref="Output"/> with a gain that moves evenly.</summary>
    public void AddToOutput(ReadOnlySpan<float> hop, float from, float to)
    {
        float slope = (to - from) / layout.Hop;
        for (int i = 0; i < hop.Length; i++)
        {
            _overlap[i] += hop[i] * (from + (slope * i));
        }
    }
}
