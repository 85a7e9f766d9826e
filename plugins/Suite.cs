using PadRealtime.Denoising;
using PadRealtime.Envelopes;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Textures;

namespace PadRealtime.Plugins;

/// <summary>The plugins. Each line here becomes a mono and a stereo plugin in every format.</summary>
internal static class Suite
{
    public const string Vendor = "PadRealtime";

    public static string Version { get; } = typeof(Suite).Assembly.GetName().Version!.ToString(3);

    public static Plugin[] Plugins { get; } =
    [
        .. Plugin.Of<Denoiser>(Category.Restoration, new FirstRelease("dry")),
        .. Plugin.Of<EnvelopeShaper>(Category.Dynamics, new FirstRelease("method", Meters: 1)),
        .. Plugin.Of<TextureGenerator>(
            Category.Generator,
            new FirstRelease("width"),
            TextureSlot.Of<TextureGenerator>("preset", "Preset", (generator, model) => generator.Model = model),
            TextureSlot.Of<TextureGenerator>("morph", "Morph to", (generator, model) => generator.MorphTarget = model)),
        .. Plugin.Of<Resynthesiser>(
            Category.Spectral,
            new FirstRelease("seed"),
            TextureSlot.Of<Resynthesiser>("texture", "Texture", (resynth, model) => resynth.Texture = model)),
    ];
}
