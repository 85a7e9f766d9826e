namespace PadRealtime.Numerics;

/// <summary>Moves one channel between interleaved frames and a span of its own, which sets the length.</summary>
internal static class Interleaving
{
    public static void Extract(ReadOnlySpan<float> frames, int channel, int channels, Span<float> samples)
    {
        if (channels == 1)
        {
            frames[..samples.Length].CopyTo(samples);
            return;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = frames[(i * channels) + channel];
        }
    }

    public static void Insert(ReadOnlySpan<float> samples, int channel, int channels, Span<float> frames)
    {
        if (channels == 1)
        {
            samples.CopyTo(frames);
            return;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            frames[(i * channels) + channel] = samples[i];
        }
    }
}
