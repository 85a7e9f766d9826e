using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>
/// The sound server's part of the microphone: an output for the clean sound, and a source made of what that plays. Call
/// programs hide monitors, so the output's own would not do.
/// </summary>
internal static class VirtualSource
{
    public const string Name = "pad_microphone", Feed = "pad_clean", Description = "Denoised microphone";

    private const string Format = "rate=48000 channels=1 channel_map=mono format=float32le";

    private static readonly (string Name, string Arguments)[] Modules =
    [
        ("module-null-sink", $"sink_name={Feed} {Format} norewinds=1 sink_properties="
            + $"\"device.description='Feeds the denoised microphone' device.class=filter priority.session=0\""),
        ("module-remap-source", $"source_name={Name} master={Feed}.monitor {Format} source_properties="
            + $"\"device.description='{Description}'\""),
    ];

    /// <summary>Whether listening to it would feed back.</summary>
    public static bool Includes(PulseSource source, PulseSource[] all) =>
        source.Name is Name or $"{Feed}.monitor" or "pad_noisy.monitor"
        || (Array.Find(all, other => other.Name == source.Master) is { } master
            && Includes(master, [.. all.Where(other => other != master)]));

    /// <summary>Leaves it alone if it is whole, so that programs stay connected.</summary>
    public static void Add(PulseServer server)
    {
        if (Loaded(server).Select(module => module.Name).SequenceEqual(Modules.Select(module => module.Name)))
        {
            return;
        }

        Remove(server);
        if (server.Sources().Any(source => source.Name == Name))
        {
            throw new PadException($"another {Name} exists; if it comes from "
                + "~/.config/pipewire/pipewire.conf.d/pad-microphone.conf, remove that file and restart PipeWire");
        }

        Array.ForEach(Modules, module => server.Load(module.Name, module.Arguments));
    }

    /// <summary>Returns whether there was anything to remove. With no server, there is not.</summary>
    public static bool RemoveIfServed()
    {
        try
        {
            using var server = new PulseServer();
            return Remove(server);
        }
        catch (PadException)
        {
            return false;
        }
    }

    private static bool Remove(PulseServer server)
    {
        PulseModule[] loaded = Loaded(server);
        foreach (PulseModule module in Enumerable.Reverse(loaded))
        {
            server.Unload(module);
        }

        return loaded.Length > 0;
    }

    /// <summary>These include the modules of the script that the first release had users paste.</summary>
    private static PulseModule[] Loaded(PulseServer server) =>
    [
        .. server.Modules().OrderBy(module => module.Index).Where(module => module.Arguments.Split(' ').Any(
            word => word is $"sink_name={Feed}" or $"source_name={Name}" or "sink_name=pad_noisy" or "sink=pad_noisy")),
    ];
}
