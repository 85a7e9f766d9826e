using PadRealtime.Engine;
using PadRealtime.IO.Devices.Miniaudio;

namespace PadRealtime.IO.Devices;

/// <summary>A capture device and the format that a run will get from it. It holds nothing open.</summary>
public sealed class Microphone
{
    private const int UsualSampleRate = 48_000;

    /// <summary>A higher rate costs more than it is usually worth, so it must be asked for.</summary>
    private const int HighestUnaskedRate = 192_000;

    internal Microphone(string name, StreamFormat format, DeviceChoice choice) =>
        (Name, Format, Choice) = (name, format, choice);

    /// <summary>The device's full name.</summary>
    public string Name { get; }

    /// <summary>What a run will get.</summary>
    public StreamFormat Format { get; }

    internal DeviceChoice Choice { get; }

    /// <summary>
    /// Finds the named microphone, or the default. A stated rate or channel count is delivered whatever the device
    /// takes. Otherwise the sound is mono, at 48 kHz or, if the device refuses that, at the device's own rate.
    /// </summary>
    /// <exception cref="PadException">There is no such microphone, or processors do not take that format.</exception>
    public static Microphone Find(string? name = null, int? sampleRate = null, int? channels = null) =>
        Find(connect: null, name, sampleRate, channels);

    /// <summary>Finds a source of PulseAudio or PipeWire, by the name that the server knows it by.</summary>
    public static Microphone FindOnPulse(string name) => Find(MiniaudioBackend.ConnectToPulse, name);

    internal static Microphone Find(
        Func<IAudioBackend>? connect, string? name = null, int? sampleRate = null, int? channels = null)
    {
        var wanted = new StreamFormat(sampleRate ?? UsualSampleRate, channels ?? 1);
        if (wanted.Problem is { } problem)
        {
            throw new PadException($"The microphone cannot be opened: {problem}.");
        }

        return AudioDevices.Ask(connect, (backend, reconnect) =>
        {
            var choice = new DeviceChoice(reconnect, Direction.Capture, name);
            AudioDevice device = choice.Find(backend);
            StreamFormat native = wanted with { SampleRate = choice.Negotiate(backend, device, wanted).SampleRate };
            StreamFormat format =
                sampleRate is null && native is { Problem: null, SampleRate: <= HighestUnaskedRate } ? native : wanted;
            return new Microphone(device.Name, format, choice.PinnedTo(device));
        });
    }
}
