using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Engine;

/// <summary>Makes input safe to filter and transform.</summary>
internal static class Sanitiser
{
    /// <summary>Copies a channel out of interleaved frames, with zeros for damaged and for vanishing samples.</summary>
    public static void Extract(ReadOnlySpan<float> frames, int channel, int channels, Span<float> samples)
    {
        ReadOnlySpan<Floats> mono = channels == 1 ? Vectors(frames) : [];
        Span<Floats> vectors = Vectors(samples);
        for (int i = 0; i < mono.Length; i++)
        {
            vectors[i] = Where(Processor.IsSound(mono[i]), Flush(mono[i]));
        }

        for (int i = mono.Length * Floats.Count; i < samples.Length; i++)
        {
            float sample = frames[(i * channels) + channel];
            samples[i] = Processor.IsSound(sample) ? Flush(sample) : 0;
        }
    }
}
