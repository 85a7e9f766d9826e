namespace PadRealtime.IO.Devices;

/// <summary>A playback device. It holds nothing open.</summary>
internal sealed record Speaker(string Name)
{
    /// <summary>Finds the named speaker, or the default.</summary>
    public static Speaker Find(string? name = null) => throw new PadException($"No speaker {name} was found.");
}
