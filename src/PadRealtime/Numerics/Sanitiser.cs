using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Numerics;

/// <summary>Makes input safe to filter and transform.</summary>
internal static class Sanitiser
{
    /// <summary>Anything larger (120 dB over full scale) is damage rather than sound.</summary>
    private const float LargestSample = 1e6f;

    public static bool IsSound(float sample) => MathF.Abs(sample) <= LargestSample;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask IsSound(Floats samples) => Vector.LessThanOrEqual(Vector.Abs(samples), All(LargestSample));

    /// <summary>Turns missing samples into zeros.</summary>
    public static void Silence(Span<float> block)
    {
        Span<Floats> vectors = Vectors(block);
        foreach (ref Floats vector in vectors)
        {
            vector = Where(IsSound(vector), vector);
        }

        foreach (ref float sample in block[(vectors.Length * Floats.Count)..])
        {
            sample = IsSound(sample) ? sample : 0;
        }
    }

    /// <summary>Copies a channel out of interleaved frames, with zeros for damaged and for vanishing samples.</summary>
    public static void Extract(ReadOnlySpan<float> frames, int channel, int channels, Span<float> samples)
    {
        ReadOnlySpan<Floats> mono = channels == 1 ? Vectors(frames) : [];
        Span<Floats> vectors = Vectors(samples);
        for (int i = 0; i < mono.Length; i++)
        {
            vectors[i] = Where(IsSound(mono[i]), Flush(mono[i]));
        }

        for (int i = mono.Length * Floats.Count; i < samples.Length; i++)
        {
            float sample = frames[(i * channels) + channel];
            samples[i] = IsSound(sample) ? Flush(sample) : 0;
        }
    }
}
