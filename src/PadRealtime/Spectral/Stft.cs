using PadRealtime.Numerics;

namespace PadRealtime.Spectral;

/// <summary>One channel's streaming short-time Fourier transform, and its inverse by overlap and add.</summary>
internal sealed class Stft(StftLayout layout, RealFft fft)
{
    private readonly AlignedArray<float> _history = new(layout.Length), _frame = new(layout.FftSize);

    /// <summary>It ends with a hop of zeros, which is what the next frame's last hop is added to.</summary>
    private readonly AlignedArray<float> _overlap = new(layout.Synthesis.Length + layout.Hop);

    /// <summary>Where the next hop of input goes.</summary>
    public Span<float> Input => _history.Span[^layout.Hop..];

    /// <summary>
    /// After <see cref="Synthesise"/>: the hop at the start of that frame's synthesis window, complete.
    /// </summary>
    public ReadOnlySpan<float> Output => _overlap.AsSpan(0, layout.Hop);

    public void Reset()
    {
        _history.Span.Clear();
        _overlap.Span.Clear();
    }

    /// <summary>Transforms the frame that ends with <see cref="Input"/>, and makes room for the next hop.</summary>
    public void Analyse(Spectrum spectrum)
    {
        Lanes.Multiply(_history.Span, layout.Analysis, _frame.Span);
        _frame.Span[layout.Length..].Clear();
        fft.Forward(_frame.Span, spectrum.Re, spectrum.Im);
        Skip();
    }

    /// <summary>Makes room for the next hop without transforming this one.</summary>
    public void Skip() => _history.Span[layout.Hop..].CopyTo(_history.Span);

    public void Synthesise(Spectrum spectrum)
    {
        fft.Inverse(spectrum.Re, spectrum.Im, _frame.Span);
        Span<float> end = _frame.Span[..layout.Length][^layout.Synthesis.Length..], overlap = _overlap.Span;
        Lanes.AddProduct(end, layout.Synthesis, overlap[layout.Hop..], overlap);
    }

    /// <summary>Mixes a hop of sound, or none, into <see cref="Output"/> with a gain that moves evenly.</summary>
    public void AddToOutput(ReadOnlySpan<float> hop, float from, float to)
    {
        float slope = (to - from) / layout.Hop;
        ReadOnlySpan<Floats> vectors = Lanes.Vectors(hop);
        Span<Floats> sums = Lanes.Vectors(_overlap.Span);
        for (int i = 0; i < vectors.Length; i++)
        {
            sums[i] += vectors[i] * (Lanes.All(from) + ((Floats.Indices + Lanes.All(i * Floats.Count)) * slope));
        }

        for (int i = vectors.Length * Floats.Count; i < hop.Length; i++)
        {
            _overlap[i] += hop[i] * (from + (slope * i));
        }
    }
}
