using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Speech;

/// <summary>
/// Finds evenly spaced harmonics in a spectrum's contrast, through its cepstrum. Sharpening the cepstrum and going back
/// gives a comb that stands on every harmonic, even those under the noise, without ever choosing one pitch.
/// </summary>
internal sealed class PitchComb
{
    public const int Pitches = 32, Size = 512;

    // A pitch of f Hz peaks at 12,000 / f, so these reach from 1.2 kHz down to 60 Hz.
    private const int Shortest = 10, Longest = 200;

    /// <summary>The cells up to 4 kHz, the higher ones counting for less.</summary>
    private const int HeardCells = 176;

    private readonly RealFft _fft = new(Size);
    private readonly float[] _taper = new float[HeardCells], _inRange, _spectrum = new float[Size], _re, _im;
    private readonly int[] _edges = new int[Pitches + 1];

    public PitchComb()
    {
        (_inRange, _re, _im) = (new float[_fft.PaddedBins], new float[_fft.PaddedBins], new float[_fft.PaddedBins]);
        _inRange.AsSpan(Shortest..Longest).Fill(1);
        for (int cell = 0; cell < HeardCells; cell++)
        {
            _taper[cell] = Math.Clamp((cell - 1) / 3f, 0, 1) * (1 - ((float)cell / HeardCells)) / 40;
        }

        for (int i = 0; i <= Pitches; i++)
        {
            _edges[i] = (int)Math.Round(Shortest * Math.Pow((double)Longest / Shortest, (double)i / Pitches));
        }
    }

    /// <param name="contrast">Each cell's log power less its surroundings'.</param>
    /// <param name="salience">The evidence for each of the <see cref="Pitches"/>, from the highest down.</param>
    /// <param name="comb">For each fine cell, positive on a harmonic and negative between two.</param>
    public void Find(ReadOnlySpan<float> contrast, Span<float> salience, Span<float> comb)
    {
        _spectrum.AsSpan().Clear();
        AddProduct(_taper, contrast, _spectrum);
        _fft.Forward(_spectrum, _re, _im);
        for (int i = 0; i < Pitches; i++)
        {
            float most = 0;
            foreach (float value in _re.AsSpan(_edges[i], _edges[i + 1] - _edges[i]))
            {
                most = float.MaxNative(most, value);
            }

            salience[i] = most;
        }

        // Harmonics start from 0 Hz, so only cosines count.
        Span<Floats> cepstrum = Vectors(_re.AsSpan()), inRange = Vectors(_inRange.AsSpan());
        Floats total = default;
        for (int i = 0; i < cepstrum.Length; i++)
        {
            Floats peak = Flush(Max(cepstrum[i], Floats.Zero)) * inRange[i], cube = peak * peak * peak;
            cepstrum[i] = cube;
            total += cube;
        }

        _im.AsSpan().Clear();
        _fft.Inverse(_re, _im, _spectrum);
        float scale = Size / (Vector.Sum(total) + 0.5f);
        Span<Floats> teeth = Vectors(comb[..SpeechGrid.FineCells]), sharpened = Vectors(_spectrum.AsSpan());
        for (int i = 0; i < teeth.Length; i++)
        {
            teeth[i] = sharpened[i] * scale;
        }
    }
}
