using PadRealtime.Engine;

namespace PadRealtime.Analysis;

/// <summary>A recording made ready to demodulate: its offsets are removed and its digital silences found.</summary>
internal sealed class Sound
{
    /// <summary>Exact zeros count as silence from this length on, and offsets are measured in such stretches.</summary>
    private const double StretchSeconds = 0.01;

    public Sound(ReadOnlySpan<float> samples, StreamFormat format)
    {
        (Rate, Channels) = format;
        if (Rate < 1 || Channels < 1 || samples.Length % Channels != 0)
        {
            throw new ArgumentException($"{samples.Length} samples are not whole frames of {format}");
        }

        Frames = samples.Length / Channels;
        Samples = new float[samples.Length];
        int stretch = Math.Max(32, (int)(StretchSeconds * Rate)), present = 0;
        for (int channel = 0; channel < Channels; channel++)
        {
            float offset = Offset(samples, channel, stretch);
            for (int i = channel; i < samples.Length; i += Channels)
            {
                bool isSound = Processor.IsSound(samples[i]);
                Samples[i] = isSound ? samples[i] - offset : float.NaN;
                present += isSound ? 1 : 0;
            }
        }

        if (present < Demodulator.FewestFrames * Channels)
        {
            throw new ArgumentException(
                $"demodulation needs at least {Demodulator.FewestFrames} samples, and there are {present / Channels}");
        }

        Silences = FindSilences(stretch);
        (double energy, int heard) = Energy(0, Frames);
        Power = heard > 0 ? energy / heard : 0;
    }

    public int Rate { get; }

    public int Channels { get; }

    public int Frames { get; }

    /// <summary>Interleaved, and NaN where missing.</summary>
    public float[] Samples { get; }

    /// <summary>The runs of frames in which nothing at all sounds, in order.</summary>
    public List<(int Start, int End)> Silences { get; }

    /// <summary>The mean square outside the silences; 0 when there is nothing else.</summary>
    public double Power { get; }

    /// <summary>The sum of squares of some frames, and how many samples are in it: not the missing or silent.</summary>
    public (double Energy, int Samples) Energy(int start, int end)
    {
        (double energy, int count) = (0, 0);
        int next = ~Silences.BinarySearch((start, int.MaxValue));
        start = Math.Max(start, next > 0 ? Silences[next - 1].End : 0);
        for (; start < end; next++)
        {
            (int stop, int resume) = next < Silences.Count ? Silences[next] : (end, end);
            foreach (float sample in Samples.AsSpan((start * Channels)..(Math.Min(stop, end) * Channels)))
            {
                if (!float.IsNaN(sample))
                {
                    energy += (double)sample * sample;
                    count++;
                }
            }

            start = resume;
        }

        return (energy, count);
    }

    /// <summary>A mean in which quiet stretches count most, as in <see cref="Envelopes.OffsetRemover"/>.</summary>
    private float Offset(ReadOnlySpan<float> samples, int channel, int stretch)
    {
        (double total, double weights) = (0, 0);
        for (int start = 0; start < Frames; start += stretch)
        {
            ReadOnlySpan<float> piece = samples[(start * Channels)..(Math.Min(Frames, start + stretch) * Channels)];
            (int count, double sum, double energy, _, _) = ChannelSums.Of(piece, channel, Channels);

            // A scrap of a stretch may be quiet by chance.
            double weight = count > stretch / 2 ? count / (energy + 1e-100) : 1e-100;
            (total, weights) = (total + (weight * sum), weights + (weight * count));
        }

        double offset = weights > 0 ? total / weights : 0;
        return Math.Abs(offset) < 1e-30 ? 0 : (float)offset;
    }

    private List<(int Start, int End)> FindSilences(int shortest)
    {
        List<(int Start, int End)> silences = [];
        for (int at = 0, skipped; (skipped = Samples.AsSpan(at).IndexOf(0f)) >= 0;)
        {
            int first = at + skipped, zeros = Samples.AsSpan(first).IndexOfAnyExcept(0f);
            at = zeros < 0 ? Samples.Length : first + zeros;
            (int start, int end) = ((first + Channels - 1) / Channels, at / Channels);
            if (end - start >= shortest)
            {
                silences.Add((start, end));
            }
        }

        return silences;
    }
}
