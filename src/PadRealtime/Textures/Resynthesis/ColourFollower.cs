using PadRealtime.Spectral;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Resynthesis;

/// <summary>
/// Gives new carriers the detail of the input's spectrum that the bands blur. Sound passes the gammatones twice, on the
/// way in and on the way out, and their skirts would otherwise fill every valley.
/// </summary>
internal sealed class ColourFollower
{
    /// <summary>Each about half an ERB: too coarse to carry a pitch through.</summary>
    private const int Cells = 96;

    private const int UpdatesPerFrame = 2;
    private const float MemorySeconds = 0.6f;

    private readonly SynthesisLayout _layout;
    private readonly SpectrumGrid _grid;
    private readonly Periodogram _periodogram;
    private readonly float[] _history, _power, _colour;
    private readonly float[] _cells = new float[Cells], _mean = new float[Cells], _blurred = new float[Cells];

    /// <summary>For each band: the share of its input that each cell gives, and its power gain in each cell.</summary>
    private readonly (float[] Share, float[] Gain)[] _bands;

    private int _filled;

    public ColourFollower(SynthesisLayout layout)
    {
        (_layout, _grid, _history) = (layout, layout.Grid(Cells), new float[layout.Fft.Size]);

        // Hann's window has skirts low enough to see 60 dB below a rumble.
        _periodogram = new Periodogram(layout.Fft, Array.ConvertAll(layout.Window, taper => taper * taper));
        (_power, _colour) = (new float[layout.Fft.PaddedBins], new float[layout.Fft.PaddedBins]);
        _bands = [.. layout.Responses.Select(response =>
        {
            float[] gain = new float[Cells];
            _grid.ToCells(response, gain);
            float[] share = [.. gain.Select((value, cell) => value * _grid.BinsIn(cell))];
            float total = share.Sum();
            return (share.Select(value => value / total).ToArray(), gain);
        })];
    }

    /// <summary>The carriers' power per Hz in each bin, which is 1 for a smooth spectrum.</summary>
    public ReadOnlySpan<float> Colour => _colour;

    public void Reset()
    {
        Clear(_history, _mean);
        _filled = _history.Length - (_history.Length / UpdatesPerFrame);
        Array.Fill(_cells, 1);
        _grid.ToBins(_cells, _colour);
    }

    public void Add(ReadOnlySpan<float> samples)
    {
        for (int count; !samples.IsEmpty; samples = samples[count..])
        {
            count = Math.Min(samples.Length, _history.Length - _filled);
            samples[..count].CopyTo(_history.AsSpan(_filled));
            _filled += count;
            if (_filled == _history.Length)
            {
                Update();
                _filled -= _history.Length / UpdatesPerFrame;
                _history.AsSpan(^_filled).CopyTo(_history);
            }
        }
    }

    private void Update()
    {
        _power.AsSpan().Fill(1e-20f);
        _periodogram.Add(_history, _power);
        _grid.ToCells(_power, _cells);
        float rate = (float)_history.Length / UpdatesPerFrame / _layout.SampleRate / MemorySeconds;
        for (int cell = 0; cell < Cells; cell++)
        {
            _mean[cell] = MathF.Max(float.Lerp(_mean[cell], _cells[cell], rate), 1e-20f);
        }

        Span<Floats> mean = Vectors(_mean.AsSpan()), blurred = Vectors(_blurred.AsSpan());
        blurred.Fill(All(1e-30f));
        foreach ((float[] share, float[] gain) in _bands)
        {
            float density = Dot(share, _mean);
            for (int i = 0; i < blurred.Length; i++)
            {
                blurred[i] = MulAdd(Vectors(gain)[i], All(density), blurred[i]);
            }
        }

        for (int i = 0; i < blurred.Length; i++)
        {
            blurred[i] = Clamp(mean[i] / blurred[i], 1e-5f, 30);
        }

        _grid.ToBins(_blurred, _colour);
    }
}
