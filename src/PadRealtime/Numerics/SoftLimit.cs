namespace PadRealtime.Numerics;

/// <summary>Random sound has no largest peak, so the rare one that would clip is rounded off.</summary>
internal static class SoftLimit
{
    private const float Knee = 0.7f, Ceiling = 0.99f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Apply(float sample)
    {
        float over = MathF.Abs(sample) - Knee;
        return over <= 0 ? sample : MathF.CopySign(Knee + ((Ceiling - Knee) * over / (over + Ceiling - Knee)), sample);
    }

    /// <summary>Multiplies by a gain first. Nearly every block is then under the knee, and needs no more.</summary>
    public static void Apply(Span<float> samples, float gain = 1)
    {
        Span<Floats> vectors = Lanes.Vectors(samples);
        Floats peak = Floats.Zero;
        foreach (ref Floats vector in vectors)
        {
            peak = Lanes.Max(Vector.Abs(vector * gain), peak);
        }

        vectors = Vector.LessThanOrEqualAll(peak, Lanes.All(Knee)) ? vectors : [];
        foreach (ref Floats vector in vectors)
        {
            vector *= gain;
        }

        foreach (ref float sample in samples[(vectors.Length * Floats.Count)..])
        {
            sample = Apply(gain * sample);
        }
    }
}
