namespace PadRealtime.Textures;

/// <summary>How a recording's two channels are related, in each of the <see cref="TextureBands"/>.</summary>
/// <param name="Main">The channel, 0 or 1, that the rest of the model describes.</param>
/// <param name="Decibels">The other channel's level over the main one's.</param>
/// <param name="Correlation">Between the carriers, from 0 to 1, once their phases agree.</param>
/// <param name="Phase">The other channel's lead, in radians.</param>
internal sealed record StereoImage(int Main, float[] Decibels, float[] Correlation, float[] Phase)
{
    /// <summary>The width at which it is as it was recorded.</summary>
    public const float RecordedWidth = 0.7f;

    public const float WidestDecibels = 60;

    /// <summary>How much of the recorded differences in level and phase there is at a width.</summary>
    public static float Extent(float width) => MathF.Min(1, width / RecordedWidth);

    /// <summary>A channel's own share of the randomness: none at width 0, and all at 1.</summary>
    public static Floats Widen(Floats recorded, float width) => width <= RecordedWidth
        ? recorded * Extent(width)
        : Vector.Lerp(recorded, Floats.One, new Floats((width - RecordedWidth) / (1 - RecordedWidth)));
}
