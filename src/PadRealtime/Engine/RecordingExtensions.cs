namespace PadRealtime.Engine;

/// <summary>Reads all of an <see cref="IRecording"/>.</summary>
public static class RecordingExtensions
{
    internal const int PieceFrames = 4096;

    /// <summary>Hands over its interleaved frames, a piece at a time.</summary>
    public static void CopyTo(this IRecording recording, Action<ReadOnlySpan<float>> take)
    {
        int channels = recording.Format.Channels;
        float[] buffer = new float[PieceFrames * channels];
        for (long first = 0; first < recording.Frames; first += PieceFrames)
        {
            Span<float> piece = buffer.AsSpan(0, (int)Math.Min(PieceFrames, recording.Frames - first) * channels);
            recording.Read(first, piece);
            take(piece);
        }
    }

    /// <summary>Every interleaved frame, in memory.</summary>
    public static float[] Whole(this IRecording recording)
    {
        float[] samples = new float[recording.Frames * recording.Format.Channels];
        recording.Read(0, samples);
        return samples;
    }

    /// <summary>The channels' mean. One that is wired against the loudest is turned over, not to cancel it.</summary>
    /// <exception cref="InvalidDataException">It is longer than <paramref name="mostSeconds"/>.</exception>
    public static float[] Mono(this IRecording recording, double mostSeconds = double.PositiveInfinity)
    {
        if (recording.Frames > Math.Round(mostSeconds * recording.Format.SampleRate))
        {
            throw new InvalidDataException($"it is over the limit of {mostSeconds} s");
        }

        (float[] whole, int channels) = (recording.Whole(), recording.Format.Channels);
        double Product(int a, int b)
        {
            // Of the steps between samples, which an offset has no part in.
            double sum = 0;
            for (int i = channels; i < whole.Length; i += channels)
            {
                float product = (whole[i + a] - whole[i + a - channels]) * (whole[i + b] - whole[i + b - channels]);
                sum += float.IsFinite(product) ? product : 0;
            }

            return sum;
        }

        double[] powers = [.. Enumerable.Range(0, channels).Select(channel => Product(channel, channel))];
        int loudest = Array.IndexOf(powers, powers.Max());
        double[] signs = [.. powers.Select((power, channel) =>
            Product(channel, loudest) < -0.5 * Math.Sqrt(power * powers[loudest]) ? -1.0 : 1)];
        float[] mono = new float[recording.Frames];
        for (int frame = 0; frame < mono.Length; frame++)
        {
            double sum = 0;
            for (int channel = 0; channel < channels; channel++)
            {
                sum += signs[channel] * whole[(frame * channels) + channel];
            }

            mono[frame] = (float)(sum / channels);
        }

        return mono;
    }
}
