namespace PadRealtime.Textures.Synthesis;

/// <summary>How a texture is played.</summary>
/// <param name="Speed">The factor on its clock.</param>
/// <param name="Depth">The factor on its log envelopes, and on what stands out from them.</param>
/// <param name="Brightness">A tilt, in dB an octave, that leaves the power as it is.</param>
/// <param name="Morph">From 0, the first model, to 1, the second.</param>
/// <param name="Width">See <see cref="Placement"/>.</param>
/// <param name="Bed">The factor on the bed's amplitude.</param>
/// <param name="Events">The same for the events.</param>
/// <param name="Partials">The same for the partials.</param>
/// <param name="Density">The factor on how often events and partials come.</param>
internal readonly record struct TextureControls(
    float Speed,
    float Depth,
    float Brightness,
    float Morph,
    float Width,
    float Bed = 1,
    float Events = 1,
    float Partials = 1,
    float Density = 1)
{
    public static TextureControls Plain => new(1, 1, 0, 0, 0);
}
