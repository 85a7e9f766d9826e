using PadRealtime.Denoising;
using PadRealtime.Envelopes;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Textures;

namespace PadRealtime.Plugins;

/// <summary>The plugins. Each line here becomes a mono and a stereo plugin in every format.</summary>
public static class Suite
{
    public const string Vendor = "PadRealtime";

    public static string Version { get; } = typeof(Suite).Assembly.GetName().Version!.ToString(3);

    public static Plugin[] Plugins { get; } =
    [
        .. Plugin.Of<Denoiser>(Category.Restoration, new FirstRelease("dry")),
        .. Plugin.Of<EnvelopeShaper>(Category.Dynamics, new FirstRelease("method", Meters: 1)),
        .. Plugin.Of<TextureGenerator>(Category.Generator, new FirstRelease("width")),
        .. Plugin.Of<Resynthesiser>(Category.Spectral, new FirstRelease("seed")),
        .. Plugin.Of<EnvelopeShaper>(Category.Dynamics, new FirstRelease("method", Meters: 1), isKeyed: true),
    ];
}
