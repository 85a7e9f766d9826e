namespace PadRealtime.Textures.Synthesis;

/// <summary>A model made ready to play at one rate: the costly tables that all its channels share.</summary>
internal sealed class TexturePatch(TextureModel model, SynthesisLayout layout)
{
    public TextureModel Model => model;

    public SynthesisLayout Layout => layout;

    public TextureColour Colour { get; } = new(model, layout);

    public ForegroundPatch Foreground { get; } = new(model.Foreground, layout);

    public ImagePatch? Image { get; } = model.Image is { } image ? new(image, layout) : null;

    /// <summary>Each band's power in all the layers.</summary>
    public float[] Powers => field ??= [.. Colour.Powers.Select((bed, band) =>
        bed + (band < layout.Filters.Length ? Foreground.Densities[band] * (float)layout.Filters[band].Width : 0))];

    /// <summary>See <see cref="EnvelopeSource.DepthOffsets"/>.</summary>
    public Floats[] DepthOffsets { get; } = EnvelopeSource.DepthOffsets(model);
}
