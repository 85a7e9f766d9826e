using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>Which device the user means. It is looked up on every opening, since devices come and go.</summary>
/// <param name="Connect">Connects to the back end.</param>
/// <param name="Direction">Whether it is a microphone or a speaker.</param>
/// <param name="Name">All or part of a name; null for whichever is the default.</param>
internal sealed record DeviceChoice(Func<IAudioBackend> Connect, Direction Direction, string? Name)
{
    public string Noun => Direction == Direction.Capture ? "microphone" : "speaker";

    /// <summary>The same choice by full name, which no other device can take over when this one is lost.</summary>
    public DeviceChoice PinnedTo(AudioDevice device) =>
        string.IsNullOrEmpty(Name) ? this : this with { Name = device.Name, IsPinned = true };

    private bool IsPinned { get; init; }

    /// <exception cref="PadException">No device fits, or several do.</exception>
    public AudioDevice Find(IAudioBackend backend)
    {
        AudioDevice[] devices = [.. backend.Devices.Where(device => MostChannels(device) > 0)];
        if (devices.Length == 0)
        {
            throw new PadException($"No {Noun} was found.");
        }

        if (string.IsNullOrEmpty(Name))
        {
            return Array.Find(devices, d => Direction == Direction.Capture ? d.IsDefaultInput : d.IsDefaultOutput)
                ?? devices[0];
        }

        // Windows lists a device once for each of its interfaces, under one name.
        devices = [.. devices.DistinctBy(device => device.Name)];
        AudioDevice[] matches = Array.FindAll(
            devices, device => !IsPinned && device.Name.Contains(Name, StringComparison.OrdinalIgnoreCase));
        return Array.Find(devices, device => device.Name == Name) ?? matches.Length switch
        {
            1 => matches[0],
            0 => throw new PadException($"No {Noun} is named '{Name}'. The choices are {Names(devices)}."),
            _ => throw new PadException($"Several {Noun}s match '{Name}': {Names(matches)}."),
        };
    }

    /// <summary>The format nearest to the wanted one that the device takes. Keeping the rate matters most.</summary>
    /// <exception cref="PadException">The device takes none.</exception>
    public StreamFormat Negotiate(IAudioBackend backend, AudioDevice device, StreamFormat wanted)
    {
        int most = MostChannels(device);
        int[] rates = [wanted.SampleRate, device.DefaultSampleRate, 48_000, 44_100];
        int[] channelCounts = [Math.Min(wanted.Channels, most), Math.Min(2, most), most, 1];
        foreach (int rate in rates.Distinct())
        {
            foreach (int channels in channelCounts.Distinct())
            {
                if (backend.Accepts(device, Direction, new StreamFormat(rate, channels)))
                {
                    return new StreamFormat(rate, channels);
                }
            }
        }

        throw new PadException($"The {Noun} '{device.Name}' cannot be opened: it is busy, or takes no usual format.");
    }

    private static string Names(AudioDevice[] devices) => string.Join(", ", devices.Select(d => $"'{d.Name}'"));

    private int MostChannels(AudioDevice device) => Direction == Direction.Capture ? device.Inputs : device.Outputs;
}
