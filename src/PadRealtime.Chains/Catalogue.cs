using PadRealtime.Denoising;
using PadRealtime.Design.Events;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Repair;
using PadRealtime.Textures;

namespace PadRealtime.Chains;

/// <summary>Every processor that chain text can name.</summary>
public static class Catalogue
{
    /// <summary>A new one of each, with default settings. A processor costs little until it is prepared.</summary>
    public static Processor[] CreateAll() =>
    [
        new Denoiser(),
        new Repairer(),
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
        new Vocoder(),
    ];

    /// <summary>Worded to follow a complaint.</summary>
    public static string Choices => $"the processors are {string.Join(", ", CreateAll().Select(each => each.Id))}";

    /// <summary>Every model slot, with the id of its processor.</summary>
    public static IEnumerable<(string Processor, ModelSlot Slot)> Slots =>
        CreateAll().SelectMany(processor => processor.Slots.Select(slot => (processor.Id, slot)));

    /// <exception cref="FormatException">There is no such processor.</exception>
    public static Processor Create(string id) => Array.Find(CreateAll(), processor => processor.Id == id)
        ?? throw new FormatException($"there is no processor '{id}'; {Choices}");
}
