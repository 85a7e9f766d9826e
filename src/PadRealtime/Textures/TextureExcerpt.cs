using System.Runtime.InteropServices;
using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures.Grains;
using PadRealtime.Textures.Learning;

namespace PadRealtime.Textures;

/// <summary>
/// The part of a recording that a texture is learnt from: from its first sound, up to a limit. Of many channels, it takes
/// the loudest and the other of its pair.
/// </summary>
/// <param name="format">The recording's.</param>
/// <param name="expectedFrames">Room for this many is made at once.</param>
public sealed class TextureExcerpt(StreamFormat format, int expectedFrames = 0)
{
    private const double ShortestSeconds = 0.5, LongestSeconds = 60;

    /// <summary>Quieter than this (−100 dB), a sample is silence. One least bit of 16 is louder.</summary>
    private const float Silence = 1e-5f;

    /// <summary>
    /// Only very wide, fast recordings reach this before they reach <see cref="LongestSeconds"/>. It grows with the
    /// rates that only plugins meet, so that a freeze still fits.
    /// </summary>
    private const int MostSamples = 6_000_000;

    private readonly List<float>[] _channels =
        [.. Enumerable.Range(0, format.Channels).Select(_ => new List<float>(expectedFrames))];

    private readonly int _mostFrames = (int)Math.Min(
        LongestSeconds * format.SampleRate,
        MostSamples / format.Channels * Math.Max(1, format.SampleRate / 192_000.0));

    /// <summary>How much sound it can hold.</summary>
    public double MostSeconds => (double)_mostFrames / format.SampleRate;

    /// <summary>Whether more sound would be passed over.</summary>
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

    /// <summary>Learns from what has been added, which takes a few seconds.</summary>
    /// <param name="grains">Whether the model is to contain up to 30 s of the recording, and play pieces of it.</param>
    /// <param name="progress">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidDataException">There is a <see cref="Problem"/>.</exception>
    public TextureModel Learn(
        bool grains = false, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        float[] sound = Centred();
        int main = Array.IndexOf(_channels, _channels.MaxBy(Variance));

        // A dead channel says nothing of the scene, so such a recording is learnt as mono.
        float[]? other = (main ^ 1) < _channels.Length && Levels()[main ^ 1] > 0.01
            ? LayerLearner.Centred(CollectionsMarshal.AsSpan(_channels[main ^ 1])[..sound.Length])
            : null;
        TextureModel model = LayerLearner.Learn(sound, other, main % 2, format.SampleRate, new(progress, cancellation));
        float[][] kept = other is null ? [sound] : main % 2 == 0 ? [sound, other] : [other, sound];
        return grains ? model.With(model.Foreground, model.Image, new GrainSource(kept, format.SampleRate)) : model;
    }

    /// <summary>
    /// How well a model's statistical sound fits what has been added: from 1 down to 0, which is no better than steady
    /// noise. It compares the depth of the fluctuations, and how long the spectrum's fine detail lasts.
    /// </summary>
    /// <exception cref="InvalidDataException">There is a <see cref="Problem"/>.</exception>
    public double Fit(TextureModel model) => FitMeasure.Of(model, Centred(), format.SampleRate);

    /// <summary>One channel, since a mix of them would be denser than any, or could cancel.</summary>
    internal ReadOnlySpan<float> Sound()
    {
        List<float> loudest = _channels.MaxBy(Variance)!;
        return CollectionsMarshal.AsSpan(loudest)[..(loudest.FindLastIndex(x => MathF.Abs(x) > Silence) + 1)];
    }

    /// <summary>Each channel's RMS over the loudest's.</summary>
    internal float[] Levels()
    {
        double[] variances = [.. _channels.Select(channel => Math.Max(0, Variance(channel)))];
        return [.. variances.Select(variance => (float)Math.Sqrt(variance / variances.Max()))];
    }

    private float[] Centred() =>
        Problem is { } problem ? throw new InvalidDataException(problem) : LayerLearner.Centred(Sound());

    private int SoundingFrames()
    {
        int frames = 0;
        for (ReadOnlySpan<float> rest = Sound(); !rest.IsEmpty;)
        {
            int length = Math.Min(Stretch, rest.Length);
            (float least, float most) = (rest[0], rest[0]);
            foreach (float sample in rest[..length])
            {
                (least, most) = (MathF.Min(least, sample), MathF.Max(most, sample));
            }

            frames += most - least > Silence ? length : 0;
            rest = rest[length..];
        }

        return frames;
    }

    private static double Variance(List<float> channel) =>
        CollectionsMarshal.AsSpan(channel) is { IsEmpty: false } samples
            ? (Sums.SumOfSquares(samples) / samples.Length) - Math.Pow(Sums.Mean(samples), 2)
            : 0;
}
