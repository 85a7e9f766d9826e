namespace PadRealtime.IO.Devices;

/// <summary>Makes devices' names fit to choose by.</summary>
internal static class DeviceNames
{
    /// <summary>Windows' MME cuts names to this length.</summary>
    private const int CutLength = 31;

    /// <summary>Completes cut names from another interface's, and numbers twins within one interface.</summary>
    public static List<AudioDevice> Distinguish(IReadOnlyList<AudioDevice> devices)
    {
        HashSet<(string, string, bool)> taken = [];
        return [.. devices.Select(device =>
        {
            string whole = Completed(device, devices), free = whole;
            for (int number = 2; !taken.Add((free, device.Backend, device.Inputs > 0)); number++)
            {
                free = $"{whole} ({number})";
            }

            return device with { Name = free };
        })];
    }

    private static string Completed(AudioDevice device, IReadOnlyList<AudioDevice> devices)
    {
        string[] longer = [.. devices.Select(other => other.Name).Distinct().Where(
            name => name.Length > CutLength && name.StartsWith(device.Name, StringComparison.Ordinal))];
        bool isCut = device.Name.Length == CutLength && device.Backend.Contains("MME", StringComparison.Ordinal);
        return isCut && longer is [string only] ? only : device.Name;
    }
}
