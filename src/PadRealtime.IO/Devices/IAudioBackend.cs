using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

internal enum Direction
{
    Capture,
    Playback,
}

/// <summary>Runs on a device's audio thread.</summary>
/// <param name="samples">Interleaved frames: captured ones to read, or room to fill for playback.</param>
/// <param name="xrun">Whether the device lost input or ran out of output since the last call.</param>
internal delegate void DeviceCallback(Span<float> samples, bool xrun);

/// <summary>
/// A connection to a native audio library, with the devices that it found on connecting. When the sound system is
/// unwell, any call but <see cref="IDeviceStream.IsActive"/> may hang.
/// </summary>
internal interface IAudioBackend : IDisposable
{
    IReadOnlyList<AudioDevice> Devices { get; }

    /// <summary>Says that no name was given, so a stream on this device may follow the system's default.</summary>
    void FollowDefault(AudioDevice device)
    {
    }

    bool Accepts(AudioDevice device, Direction direction, StreamFormat format);

    /// <summary>Starts a stream that buffers about <paramref name="bufferSeconds"/>, in about four periods.</summary>
    /// <exception cref="PadException">The device cannot be opened.</exception>
    IDeviceStream Start(
        AudioDevice device, Direction direction, StreamFormat format, double bufferSeconds, DeviceCallback callback);
}

/// <summary>A running stream. Dispose of it before its back end.</summary>
internal interface IDeviceStream : IDisposable
{
    /// <summary>Null when the back end does not say.</summary>
    double? LatencySeconds { get; }

    /// <summary>False once the back end knows that the stream has stopped. It does not always know.</summary>
    bool IsActive { get; }
}
