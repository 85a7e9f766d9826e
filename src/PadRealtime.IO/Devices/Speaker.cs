using PadRealtime.IO.Devices.Miniaudio;

namespace PadRealtime.IO.Devices;

/// <summary>A playback device. It holds nothing open.</summary>
public sealed class Speaker
{
    internal Speaker(string name, DeviceChoice choice) => (Name, Choice) = (name, choice);

    /// <summary>The device's full name.</summary>
    public string Name { get; }

    internal DeviceChoice Choice { get; }

    /// <summary>Finds the named speaker, or the default.</summary>
    /// <exception cref="PadException">There is no such speaker.</exception>
    public static Speaker Find(string? name = null) => Find(connect: null, name);

    /// <summary>Finds a sink of PulseAudio or PipeWire, by the name that the server knows it by.</summary>
    public static Speaker FindOnPulse(string name) => Find(MiniaudioBackend.ConnectToPulse, name);

    internal static Speaker Find(Func<IAudioBackend>? connect, string? name = null) =>
        AudioDevices.Ask(connect, (backend, reconnect) =>
        {
            var choice = new DeviceChoice(reconnect, Direction.Playback, name);
            AudioDevice device = choice.Find(backend);
            return new Speaker(device.Name, choice.PinnedTo(device));
        });
}
