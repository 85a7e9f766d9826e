using System.Runtime.InteropServices;

namespace PadRealtime.Analysis.Stretching;

/// <summary>The part of the input that is still needed, by channel, with silence before its start.</summary>
internal sealed class InputHistory(int channels, int leader)
{
    /// <summary>Beyond these, a product of two spectra would be denormal or infinite.</summary>
    private const float Quietest = 1e-12f, Loudest = 1e12f;

    private readonly List<float>[] _tracks =
        [.. Enumerable.Range(0, channels).Select(_ => new List<float>(new float[leader]))];

    private long _start = -leader;

    /// <summary>The time after the last frame.</summary>
    public long End => _start + _tracks[0].Count;

    public void Append(ReadOnlySpan<float> interleaved)
    {
        int frames = interleaved.Length / channels, count = _tracks[0].Count;
        for (int channel = 0; channel < channels; channel++)
        {
            CollectionsMarshal.SetCount(_tracks[channel], count + frames);
            Span<float> added = CollectionsMarshal.AsSpan(_tracks[channel])[count..];
            for (int i = 0; i < added.Length; i++)
            {
                float sample = interleaved[(i * channels) + channel];
                added[i] = Math.Abs(sample) is > Quietest and < Loudest ? sample : 0;
            }
        }
    }

    public ReadOnlySpan<float> Read(int channel, long start, int length) =>
        CollectionsMarshal.AsSpan(_tracks[channel]).Slice((int)(start - _start), length);

    /// <summary>The sum of the squared differences between neighbours, over every channel.</summary>
    public float SlopeEnergy(long start, int length)
    {
        float sum = 0;
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<float> samples = Read(channel, start - 1, length + 1);
            for (int i = 1; i < samples.Length; i++)
            {
                sum += (samples[i] - samples[i - 1]) * (samples[i] - samples[i - 1]);
            }
        }

        return sum;
    }

    /// <summary>Lets go of what lies before a time, once that is most of the history.</summary>
    public void Forget(long before)
    {
        int count = (int)(before - _start);
        if (count > _tracks[0].Count / 2)
        {
            Array.ForEach(_tracks, track => track.RemoveRange(0, count));
            _start = before;
        }
    }
}
