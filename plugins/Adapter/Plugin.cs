using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>What a host is told about a plugin, all of it drawn from a processor's declarations.</summary>
internal sealed class Plugin
{
    public const string BypassId = "bypass";

    private readonly Processor _declared;

    private Plugin(Func<Processor> create, int channels, Category category, TextureSlot[] slots)
    {
        (Create, Channels, Category, Slots, _declared) = (create, channels, category, slots, create());
        Meters = [.. _declared.Meters.Select(meter => new Control(meter) { IsMeter = true })];
    }

    public Func<Processor> Create { get; }

    public int Channels { get; }

    public Category Category { get; }

    public TextureSlot[] Slots { get; }

    public Control[] Meters { get; }

    /// <summary>The processor's id, which the mono and the stereo plugin share.</summary>
    public string Kind => _declared.Id;

    public string Layout => Channels == 1 ? "mono" : "stereo";

    /// <summary>Such as <c>denoise_mono</c>. Every format's identifier is made from it.</summary>
    public string Id => $"{Kind}_{Layout}";

    public string Name => $"{Suite.Vendor} {char.ToUpperInvariant(Kind[0])}{Kind[1..]} ({Layout})";

    public string Description => _declared.Description;

    public static Plugin[] Of<T>(Category category, params TextureSlot[] slots)
        where T : Processor, new() =>
        [new(() => new T(), 1, category, slots), new(() => new T(), 2, category, slots)];

    /// <summary>The textures, then the processor's other parameters, and last the adapter's own bypass.</summary>
    public Control[] Controls(TextureShelf shelf) =>
    [
        .. Slots.Select(slot => new Control(slot.Declare(_declared, shelf))),
        .. _declared.Parameters
            .Where(parameter => !parameter.IsMoment && parameter.Id != BypassId)
            .Where(parameter => !Slots.Any(slot => slot.Id == parameter.Id))
            .Select(parameter => new Control(parameter)),
        new(Parameter.Switch(BypassId, "Bypass", "Passes the input through, with the same latency.", smoothing: 20)),
    ];
}
