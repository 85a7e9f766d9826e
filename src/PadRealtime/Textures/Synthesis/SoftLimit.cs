namespace PadRealtime.Textures.Synthesis;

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
}
