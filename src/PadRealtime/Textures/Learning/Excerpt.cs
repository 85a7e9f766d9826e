using System.Runtime.InteropServices;
using PadRealtime.Engine;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// The part of a recording that is learnt from: the loudest channel, from its first sound, up to a limit.
/// </summary>
internal sealed class Excerpt(StreamFormat format)
{
    private const double ShortestSeconds = 0.5, LongestSeconds = 60;

    /// <summary>Quieter than this (−100 dB), a sample is silence. One least bit of 16 is louder.</summary>
    private const float Silence = 1e-5f;

    /// <summary>Only very wide, fast recordings reach this before they reach <see cref="LongestSeconds"/>.</summary>
    private const int MostSamples = 6_000_000;

    private readonly List<float>[] _channels = [.. Enumerable.Range(0, format.Channels).Select(_ => new List<float>())];
    private readonly int _mostFrames = (int)Math.Min(LongestSeconds * format.SampleRate, MostSamples / format.Channels);

    public double MostSeconds => (double)_mostFrames / format.SampleRate;

    public bool IsFull => _channels[0].Count == _mostFrames;

    /// <summary>Why nothing can be learnt, or null when something can.</summary>
    public string? Problem => SoundingFrames() switch
    {
        0 => "it is silent, so there is no texture to learn",
        int frames when frames < (ShortestSeconds * format.SampleRate) - Stretch =>
            "it has less than half a second of sound",
        _ => null,
    };

    private int Stretch => format.SampleRate / 100;

    /// <summary>Takes interleaved frames, until it is full.</summary>
    public void Add(ReadOnlySpan<float> samples)
    {
        while (samples.Length >= _channels.Length && !IsFull)
        {
            ReadOnlySpan<float> frame = samples[.._channels.Length];
            samples = samples[_channels.Length..];
            bool isKept = _channels[0].Count > 0;
            foreach (float sample in frame)
            {
                isKept |= Processor.IsSound(sample) && MathF.Abs(sample) > Silence;
            }

            for (int channel = 0; channel < frame.Length && isKept; channel++)
            {
                _channels[channel].Add(Processor.IsSound(frame[channel]) ? frame[channel] : 0);
            }
        }
    }

    /// <summary>One channel, since a mix of them would be denser than any, or could cancel.</summary>
    public float[] Sound()
    {
        List<float> loudest = _channels.MaxBy(Variance)!;
        return CollectionsMarshal.AsSpan(loudest)[..(loudest.FindLastIndex(x => MathF.Abs(x) > Silence) + 1)].ToArray();
    }

    /// <summary>Each channel's RMS over the loudest's.</summary>
    public float[] Levels()
    {
        double[] variances = [.. _channels.Select(channel => Math.Max(0, Variance(channel)))];
        return [.. variances.Select(variance => (float)Math.Sqrt(variance / variances.Max()))];
    }

    private int SoundingFrames() =>
        Sound().Chunk(Stretch).Where(piece => piece.Max() - piece.Min() > Silence).Sum(piece => piece.Length);

    private static double Variance(List<float> samples) =>
        samples.Count == 0 ? 0 : samples.Average(x => (double)x * x) - Math.Pow(samples.Average(), 2);
}
