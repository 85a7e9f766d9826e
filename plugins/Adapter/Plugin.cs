using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>What a host is told about a plugin, all of it drawn from a processor's declarations.</summary>
internal sealed class Plugin
{
    public const string BypassId = "bypass";

    private readonly Processor _declared;
    private readonly string _bypassAfter;

    private Plugin(Func<Processor> create, int channels, Category category, string bypassAfter, TextureSlot[] slots)
    {
        (Create, Channels, Category, Slots, _declared) = (create, channels, category, slots, create());
        _bypassAfter = bypassAfter;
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

    /// <param name="category">Where hosts list it.</param>
    /// <param name="bypassAfter">
    /// The last parameter of its first release. LADSPA knows a port only by its place, so later ones follow the bypass.
    /// </param>
    /// <param name="slots">The textures that it takes.</param>
    public static Plugin[] Of<T>(Category category, string bypassAfter, params TextureSlot[] slots)
        where T : Processor, new() =>
        [.. Enumerable.Range(1, 2)
            .Select(channels => new Plugin(() => new T(), channels, category, bypassAfter, slots))];

    /// <summary>The textures, then the processor's other parameters with the adapter's own bypass among them.</summary>
    public Control[] Controls(TextureShelf shelf)
    {
        List<Parameter> parameters =
        [
            .. Slots.Select(slot => slot.Declare(_declared, shelf)),
            .. _declared.Parameters
                .Where(parameter => !parameter.IsMoment && parameter.Id != BypassId)
                .Where(parameter => !Slots.Any(slot => slot.Id == parameter.Id)),
        ];
        parameters.Insert(
            1 + parameters.FindIndex(parameter => parameter.Id == _bypassAfter),
            Parameter.Switch(BypassId, "Bypass", "Passes the input through, with the same latency.", smoothing: 20));
        return [.. parameters.Select(parameter => new Control(parameter))];
    }
}
