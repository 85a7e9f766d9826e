using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>Which device the user means. It is looked up on every opening, since devices come and go.</summary>
/// <param name="Connect">Connects to the back end.</param>
/// <param name="Direction">Whether it is a microphone or a speaker.</param>
/// <param name="Name">All or part of a name, maybe with @ and an interface; null for whichever is the default.</param>
internal sealed record DeviceChoice(Func<IAudioBackend> Connect, Direction Direction, string? Name)
{
    private static readonly int[] RarerRates = [96_000, 88_200, 192_000, 32_000, 24_000, 16_000, 8_000];

    public string Noun => Direction == Direction.Capture ? "microphone" : "speaker";

    /// <summary>The same choice by full name, which no other device can take over when this one is lost.</summary>
    public DeviceChoice PinnedTo(AudioDevice device) => string.IsNullOrEmpty(Name)
        ? this
        : this with { Name = $"{device.Name}@{device.Backend}", IsPinned = true };

    private bool IsPinned { get; init; }

    /// <exception cref="PadException">No device fits, or several do.</exception>
    public AudioDevice Find(IAudioBackend backend)
    {
        AudioDevice[] devices = [.. backend.Devices.Where(device => MostChannels(device) > 0)];
        if (devices.Length == 0)
        {
            throw new PadException($"No {Noun} was found. Connect one, or give a file in its place.");
        }

        // Windows lists a device once for each of its interfaces, of which WASAPI has the least delay.
        AudioDevice[] offered = [.. devices.OrderBy(device => !Has(device.Backend, "WASAPI"))];
        if (string.IsNullOrEmpty(Name))
        {
            AudioDevice? usual =
                Array.Find(devices, d => Direction == Direction.Capture ? d.IsDefaultInput : d.IsDefaultOutput);
            if (usual is not null)
            {
                backend.FollowDefault(usual);
            }

            return usual ?? offered[0];
        }

        // A name may have an @ of its own.
        int at = Name.LastIndexOf('@');
        AudioDevice[] within = at < 0 || (at > 0 && Array.Exists(devices, device => Has(device.Name, Name)))
            ? []
            : Array.FindAll(offered, device => Has(device.Backend, Name[(at + 1)..]));
        return within is [] ? Match(offered, Name) : at == 0 ? within[0] : Match(within, Name[..at]);
    }

    /// <summary>The format nearest to the wanted one that the device takes. Keeping the rate matters most.</summary>
    /// <exception cref="PadException">The device takes none.</exception>
    public StreamFormat Negotiate(IAudioBackend backend, AudioDevice device, StreamFormat wanted)
    {
        int most = MostChannels(device);
        int[] rates = [wanted.SampleRate, device.DefaultSampleRate, 48_000, 44_100, .. RarerRates];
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

    private static bool Has(string text, string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);

    private AudioDevice Match(AudioDevice[] devices, string name)
    {
        devices = [.. devices.DistinctBy(device => device.Name)];
        AudioDevice[] matches = Array.FindAll(devices, device => !IsPinned && Has(device.Name, name));
        return Array.Find(devices, device => device.Name == name) ?? matches.Length switch
        {
            1 => matches[0],
            0 => throw new PadException($"No {Noun} is named '{name}'. The choices are {Names(devices)}."),
            _ => throw new PadException($"Several {Noun}s match '{name}': {Names(matches)}."),
        };
    }

    private int MostChannels(AudioDevice device) => Direction == Direction.Capture ? device.Inputs : device.Outputs;
}
