using PadRealtime.Engine;

namespace PadRealtime.Design;

/// <summary>
/// The envelope of a live input, as a force: half the peak-to-peak range of the last 12 ms, in the loudest channel. It
/// rises with the sample that rises, ignores a DC offset, has no ripple on tones above 90 Hz, and ends at exactly 0.
/// </summary>
internal sealed class InputEnvelope
{
    /// <summary>Of a millisecond each.</summary>
    private const int Slots = 12;

    private readonly int _channels, _slotFrames;
    private readonly float[] _lows, _highs;
    private int _slot, _filled;

    public InputEnvelope(StreamFormat format)
    {
        (_channels, _slotFrames) = (format.Channels, Math.Max(1, format.FramesIn(1)));
        (_lows, _highs) = (new float[Slots * _channels], new float[Slots * _channels]);
    }

    /// <summary>The envelope at the last frame added, from 0 to 1. A sine gives its amplitude.</summary>
    public float Level
    {
        get
        {
            float range = 0;
            for (int channel = 0; channel < _channels; channel++)
            {
                (float low, float high) = (float.PositiveInfinity, float.NegativeInfinity);
                for (int i = channel; i < _lows.Length; i += _channels)
                {
                    (low, high) = (float.MinNative(low, _lows[i]), float.MaxNative(high, _highs[i]));
                }

                range = float.MaxNative(range, high - low);
            }

            return Numerics.Lanes.Flush(Math.Min(range / 2, 1));
        }
    }

    public void Reset()
    {
        Array.Fill(_lows, float.PositiveInfinity);
        Array.Fill(_highs, float.NegativeInfinity);
        _filled = 0;
    }

    /// <summary>Takes whole interleaved frames, however they are cut. Damaged samples are passed over.</summary>
    public void Add(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            if (_filled == _slotFrames)
            {
                (_slot, _filled) = ((_slot + _channels) % _lows.Length, 0);
                _lows.AsSpan(_slot, _channels).Fill(float.PositiveInfinity);
                _highs.AsSpan(_slot, _channels).Fill(float.NegativeInfinity);
            }

            int frames = Math.Min(samples.Length / _channels, _slotFrames - _filled);
            Widen(samples[..(frames * _channels)]);
            samples = samples[(frames * _channels)..];
            _filled += frames;
        }
    }

    private void Widen(ReadOnlySpan<float> samples)
    {
        for (int channel = 0; channel < _channels; channel++)
        {
            (float low, float high) = (_lows[_slot + channel], _highs[_slot + channel]);
            for (int i = channel; i < samples.Length; i += _channels)
            {
                if (Processor.IsSound(samples[i]))
                {
                    (low, high) = (float.MinNative(low, samples[i]), float.MaxNative(high, samples[i]));
                }
            }

            (_lows[_slot + channel], _highs[_slot + channel]) = (low, high);
        }
    }
}
