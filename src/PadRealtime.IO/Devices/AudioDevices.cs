namespace PadRealtime.IO.Devices;

/// <summary>The machine's sound devices.</summary>
internal static class AudioDevices
{
    public static IReadOnlyList<AudioDevice> List() => [];
}
