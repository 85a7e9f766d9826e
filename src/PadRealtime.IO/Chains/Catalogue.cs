using PadRealtime.Denoising;
using PadRealtime.Design.Events;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Textures;

namespace PadRealtime.IO.Chains;

/// <summary>Every processor that chain text can name.</summary>
internal static class Catalogue
{
    /// <summary>A new one of each, with default settings. A processor costs little until it is prepared.</summary>
    public static Processor[] CreateAll() =>
    [
        new Denoiser(),
        new Gain(),
        new Resynthesiser(),
        new TextureGenerator(),
        new EventPlayer(),
        new ModalPlayer(),
        new FrictionPlayer(),
        new VoicePlayer(),
        new LandscapePlayer(),
        new EnvelopeTracker(),
        new EnvelopeShaper(),
    ];
}
