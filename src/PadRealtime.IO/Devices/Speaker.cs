namespace PadRealtime.IO.Devices;

/// <summary>A playback device. It holds nothing open.</summary>
internal sealed record Speaker(string Name, DeviceChoice Choice)
{
    /// <summary>Finds the named speaker, or the default.</summary>
    /// <exception cref="PadException">There is no such speaker.</exception>
    public static Speaker Find(string? name = null, Func<IAudioBackend>? connect = null) =>
        AudioDevices.Ask(connect, (backend, reconnect) =>
        {
            var choice = new DeviceChoice(reconnect, Direction.Playback, name);
            AudioDevice device = choice.Find(backend);
            return new Speaker(device.Name, choice.PinnedTo(device));
        });
}
