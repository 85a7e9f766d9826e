using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

internal enum PortRole
{
    AudioIn,
    AudioOut,
    SideChain,
    Latency,
    Meter,
    Control,

    /// <summary>LV2's bypass, which is 1 when the plugin is heard.</summary>
    Enabled,

    /// <summary>LV2's sign of offline rendering.</summary>
    FreeWheeling,

    /// <summary>LV2's sequence of events.</summary>
    MidiOut,
}

/// <summary>A LADSPA or LV2 port.</summary>
/// <param name="Role">What it carries.</param>
/// <param name="Index">Which channel, meter or control that is.</param>
/// <param name="Control">Its id, name and range.</param>
internal sealed record Port(PortRole Role, int Index, Control Control)
{
    public bool IsAudio => Role is PortRole.AudioIn or PortRole.AudioOut or PortRole.SideChain;

    public bool IsOutput => Role is PortRole.AudioOut or PortRole.Latency or PortRole.Meter or PortRole.MidiOut;

    private static Port Midi => new(PortRole.MidiOut, 0, new(new Parameter("midi-out", "MIDI", "", 0, 1, 0)));

    /// <summary>Audio, then outputs, then controls. Meters that came in a later release go last.</summary>
    public static Port[] List(Plugin plugin, Control[] controls, bool hasEvents = false) =>
    [
        .. plugin.Category == Category.Generator ? [] : Audio(PortRole.AudioIn, "in", "Input", plugin.Channels),
        .. plugin.IsKeyed ? Audio(PortRole.SideChain, "key", "Side chain", plugin.Channels) : [],
        .. Audio(PortRole.AudioOut, "out", "Output", plugin.Channels),

        // LADSPA hosts know this port by its name, in lower case.
        new(PortRole.Latency, 0, new(new Parameter("latency", "latency", "", 0, StreamFormat.MaxHostRate, 0))),
        .. Meters(plugin).Take(plugin.FirstRelease.Meters),
        .. controls.Select((control, index) => new Port(PortRole.Control, index, control))
            .Where(port => hasEvents || !port.Control.IsMidi),
        .. Meters(plugin).Skip(plugin.FirstRelease.Meters),
        .. Enumerable.Repeat(Midi, hasEvents && plugin.IsKeyed ? 1 : 0),
    ];

    private static IEnumerable<Port> Meters(Plugin plugin) =>
        plugin.Meters.Select((meter, index) => new Port(PortRole.Meter, index, meter));

    private static IEnumerable<Port> Audio(PortRole role, string id, string name, int channels)
    {
        (string Id, string Name)[] sides = channels == 1 ? [("", "")] : [("-left", " left"), ("-right", " right")];
        return sides.Select(
            (side, channel) =>
                new Port(role, channel, new(new Parameter(id + side.Id, name + side.Name, "", -1, 1, 0))));
    }
}
