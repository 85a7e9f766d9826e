using PadRealtime.Engine;
using PadRealtime.Spectral;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>
/// A sound's recent spectrum at evenly spaced pitches: the channels' mean power in the strongest 60 Hz or so near
/// each, so that a steady sine reads its mean square at any pitch.
/// </summary>
internal sealed class SpectrumScope
{
    public const double LowestHertz = 40;

    private const int Points = 200;
    private const double FrameMilliseconds = 40, MemorySeconds = 0.15, ClipHoldSeconds = 1;

    private readonly StreamFormat _format;
    private readonly Periodogram _periodogram;
    private readonly float[] _recent, _bins, _powers = new float[Points];
    private readonly double[] _edges;
    private readonly float _kept;
    private int _filled, _clippedSamplesLeft;

    public SpectrumScope(StreamFormat format)
    {
        (_format, HighestHertz) = (format, Math.Min(20_000, 0.48 * format.SampleRate));
        int size = 1 << (int)Math.Round(Math.Log2(format.FramesIn(FrameMilliseconds)));
        _periodogram = new Periodogram(size);
        (_recent, _bins) = (new float[size * format.Channels], new float[_periodogram.Fft.PaddedBins]);
        double lowestBin = LowestHertz * size / format.SampleRate;
        _edges = [.. Enumerable.Range(0, Points + 1).Select(
            edge => lowestBin * Math.Pow(HighestHertz / LowestHertz, (double)edge / Points))];
        _kept = (float)Math.Exp(-0.5 * size / format.SampleRate / MemorySeconds);
    }

    public double HighestHertz { get; }

    public ReadOnlySpan<float> Powers => _powers;

    /// <summary>Whether a sample has passed full scale in the last second.</summary>
    public bool IsClipping => _clippedSamplesLeft > 0;

    public void Add(ReadOnlySpan<float> samples)
    {
        int hold = (int)(ClipHoldSeconds * _format.SampleRate * _format.Channels);
        foreach (float sample in samples)
        {
            _clippedSamplesLeft = Math.Abs(sample) > 1 ? hold : Math.Max(0, _clippedSamplesLeft - 1);
            _recent[_filled++] = Processor.IsSound(sample) ? sample : 0;
            if (_filled == _recent.Length)
            {
                Analyse();
                _filled /= 2;
                _recent.AsSpan(_filled).CopyTo(_recent);
            }
        }
    }

    private void Analyse()
    {
        Array.Clear(_bins);
        for (int channel = 0; channel < _format.Channels; channel++)
        {
            // Scaled so that the three bins that hold a sine add up to its mean square.
            float weight = 8 / 1.5f / MathF.Pow(_periodogram.Fft.Size, 2) / _format.Channels;
            _periodogram.Add(_recent, _bins, weight, channel, _format.Channels);
        }

        for (int point = 0; point < Points; point++)
        {
            // The floor keeps a fading power out of the denormal range.
            _powers[point] = float.Lerp(Peak(_edges[point], _edges[point + 1]) + 1e-20f, _powers[point], _kept);
        }
    }

    /// <summary>The strongest bin between two edges or, where there is none, the line between the nearest.</summary>
    private float Peak(double from, double to)
    {
        double middle = (from + to) / 2;
        float peak = float.Lerp(Around((int)middle), Around((int)middle + 1), (float)(middle % 1));
        for (int bin = (int)Math.Ceiling(from); bin <= to; bin++)
        {
            peak = Math.Max(peak, Around(bin));
        }

        return peak;
    }

    private float Around(int bin) => _bins[Math.Abs(bin - 1)] + _bins[bin] + _bins[bin + 1];
}
