namespace PadRealtime.Textures.Synthesis;

/// <summary>A model made ready to play at one rate: the costly tables that all its channels share.</summary>
internal sealed class TexturePatch(TextureModel model, SynthesisLayout layout)
{
    public TextureModel Model => model;

    public SynthesisLayout Layout => layout;

    public TextureColour Colour { get; } = new(model, layout);

    /// <summary>See <see cref="EnvelopeSource.DepthOffsets"/>.</summary>
    public Floats[] DepthOffsets { get; } = EnvelopeSource.DepthOffsets(model);
}
