namespace PadRealtime.IO.Devices;

/// <summary>A device as its back end lists it.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Inputs">The most channels that it captures.</param>
/// <param name="Outputs">The most channels that it plays.</param>
/// <param name="DefaultSampleRate">The rate that it prefers.</param>
/// <param name="IsDefaultInput">Whether it is the microphone when none is named.</param>
/// <param name="IsDefaultOutput">Whether it is the speaker when none is named.</param>
/// <param name="Backend">The library, and the system interface under it: "PortAudio (ALSA)".</param>
public sealed record AudioDevice(
    string Name,
    int Inputs,
    int Outputs,
    int DefaultSampleRate,
    bool IsDefaultInput,
    bool IsDefaultOutput,
    string Backend);
