using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>Endless Gaussian noise of any spectrum, from overlapping frames of random bins.</summary>
internal sealed class ColouredNoise(SynthesisLayout layout, ChannelRandom random)
{
    private readonly Spectrum _spectrum = new(layout.Fft.PaddedBins);
    private readonly float[] _frame = new float[layout.Fft.Size], _overlap = new float[layout.Fft.Size];
    private long _frames;
    private int _waiting;

    public void Reset()
    {
        Array.Clear(_overlap);
        (_frames, _waiting) = (0, 0);
    }

    /// <param name="samples">Receives the next samples.</param>
    /// <param name="colour">The power per Hz in each bin. A change arrives over a frame.</param>
    /// <param name="placement">Among the channels.</param>
    public void Read(Span<float> samples, ReadOnlySpan<float> colour, Placement placement)
    {
        int half = _overlap.Length / 2;
        while (!samples.IsEmpty)
        {
            // The first frame only primes the overlap.
            while (_waiting == 0)
            {
                AddFrame(Vectors(colour), placement);
                _waiting = _frames > 1 ? half : 0;
            }

            int count = Math.Min(_waiting, samples.Length);
            _overlap.AsSpan(half - _waiting, count).CopyTo(samples);
            _waiting -= count;
            samples = samples[count..];
        }
    }

    private void AddFrame(ReadOnlySpan<Floats> colour, Placement placement)
    {
        ChannelRandom frame = random[_frames++];
        Span<Floats> re = Vectors(_spectrum.Re.AsSpan()), im = Vectors(_spectrum.Im.AsSpan());
        float scale = layout.SampleRate * (_frame.Length / 4f);
        for (int i = 0; i < re.Length; i++)
        {
            Floats first, second;
            if (placement.Image is { } image)
            {
                image.Draw(frame, i, placement.Width, placement.IsMain, out first, out second);
            }
            else
            {
                frame.Draw(i, All(placement.Width), out first, out second);
            }

            Floats height = Vector.SquareRoot(colour[i] * scale);
            (re[i], im[i]) = (first * height, second * height);
        }

        _spectrum.Re[0] = _spectrum.Im[0] = _spectrum.Im[_frame.Length / 2] = 0;
        layout.Fft.Inverse(_spectrum.Re, _spectrum.Im, _frame);
        _overlap.AsSpan(_frame.Length / 2).CopyTo(_overlap);
        _overlap.AsSpan(_frame.Length / 2).Clear();
        AddProduct(_frame, layout.Window, _overlap);
    }
}
