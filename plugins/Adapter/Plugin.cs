using PadRealtime.Engine;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>LADSPA knows a port only by its place, so whatever a plugin has gained since follows its bypass.</summary>
/// <param name="LastParameter">The id of the one before the bypass.</param>
/// <param name="Meters">How many it had.</param>
public sealed record FirstRelease(string LastParameter, int Meters = 0);

/// <summary>What a host is told about a plugin, all of it drawn from a processor's declarations.</summary>
public sealed class Plugin
{
    public const string BypassId = "bypass";

    private readonly Processor _declared;

    private Plugin(Func<Processor> create, int channels, Category category, FirstRelease first)
    {
        (Create, Channels, Category, FirstRelease, _declared) = (create, channels, category, first, create());
        Meters = [.. _declared.Meters.Select(meter => new Control(meter) { IsMeter = true })];
    }

    public Func<Processor> Create { get; }

    public int Channels { get; }

    public Category Category { get; }

    public FirstRelease FirstRelease { get; }

    public Control[] Meters { get; }

    /// <summary>Whether it has a side chain and sends MIDI. Its plain twin keeps the ports that were released.</summary>
    public bool IsKeyed { get; private init; }

    /// <summary>The processor's id, which the mono and the stereo plugin share.</summary>
    public string Kind => _declared.Id;

    /// <summary>The kind, marked where it is keyed.</summary>
    public string Variant => IsKeyed ? $"{Kind}_sidechain" : Kind;

    public string Layout => Channels == 1 ? "mono" : "stereo";

    /// <summary>Such as <c>denoise_mono</c>. Every format's identifier is made from it.</summary>
    public string Id => $"{Variant}_{Layout}";

    public string Name =>
        $"{Suite.Vendor} {char.ToUpperInvariant(Kind[0])}{Kind[1..]}{(IsKeyed ? " with side chain" : "")} ({Layout})";

    public string Description => _declared.Description;

    /// <param name="category">Where hosts list it.</param>
    /// <param name="first">What it had when it was first released.</param>
    /// <param name="isKeyed">Its <see cref="IsKeyed"/>.</param>
    public static Plugin[] Of<T>(Category category, FirstRelease first, bool isKeyed = false)
        where T : Processor, new() => [.. Enumerable.Range(1, 2).Select(
            channels => new Plugin(() => new T(), channels, category, first) { IsKeyed = isKeyed })];

    /// <summary>The textures, then the processor's other parameters with the adapter's own bypass among them.</summary>
    public Control[] Controls(TextureFolder folder)
    {
        List<Control> controls =
        [
            .. _declared.Slots.Where(slot => slot.Kind == TextureModel.Kind)
                .Select(slot => TextureChoice.Declare(slot, folder)),
        ];
        controls.AddRange([.. _declared.Parameters.Except(IsKeyed ? [] : _declared.SideChain?.Parameters ?? [])
            .Where(each => !each.IsMoment && each.Id != BypassId && !controls.Exists(list => list.Id == each.Id))
            .Select(parameter => new Control(parameter))]);
        controls.Insert(
            1 + controls.FindIndex(control => control.Id == FirstRelease.LastParameter),
            new(Parameter.Switch(BypassId, "Bypass", "Passes the input through, with the same latency.", 20)));
        Parameter[] midi = IsKeyed ? new MidiFollower().Own : [];
        return [.. controls, .. midi.Select(parameter => new Control(parameter) { IsMidi = true })];
    }
}
