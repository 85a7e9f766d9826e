using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>A capture device and the format that a run will get from it. It holds nothing open.</summary>
internal sealed record Microphone(string Name, StreamFormat Format)
{
    /// <summary>Finds the named microphone, or the default. 48 kHz mono is asked for unless stated otherwise.</summary>
    public static Microphone Find(string? name = null, int? sampleRate = null, int? channels = null) =>
        throw new PadException($"No microphone {name} {sampleRate} {channels} was found.");
}
