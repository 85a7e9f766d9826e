using System.Runtime.InteropServices;
using PadRealtime.Engine;
using static PadRealtime.IO.Devices.PortAudio.PortAudioApi;

namespace PadRealtime.IO.Devices.PortAudio;

/// <summary>Devices through the system's PortAudio, which rescans only when no other connection is open.</summary>
internal sealed unsafe class PortAudioBackend : IAudioBackend
{
    /// <summary>PortAudio's lists of devices and streams are global and unguarded.</summary>
    private static readonly Lock Globals = new();

    private static int _connections;

    private readonly List<AudioDevice> _devices;

    private PortAudioBackend() =>
        _devices = DeviceNames.Distinguish([.. Enumerable.Range(0, Pa_GetDeviceCount()).Select(Describe)]);

    public IReadOnlyList<AudioDevice> Devices => _devices;

    public static IAudioBackend Connect()
    {
        if (!IsInstalled)
        {
            throw new PadException("PortAudio is not installed. Install it, or unset PAD_BACKEND.");
        }

        NativeStderrMute.SilenceAlsaAndJack();
        lock (Globals)
        {
            if (_connections++ == 0)
            {
                NativeStderrMute.SwapCStandardError();
            }

            int result = Pa_Initialize();
            if (result < 0 && --_connections == 0)
            {
                NativeStderrMute.SwapCStandardError();
            }

            Check(result, "PortAudio cannot start");
            return new PortAudioBackend();
        }
    }

    public bool Accepts(AudioDevice device, Direction direction, StreamFormat format)
    {
        bool captures = direction == Direction.Capture;
        lock (Globals)
        {
            StreamParameters wanted = Parameters(device, direction, format, 0);
            return Pa_IsFormatSupported(captures ? &wanted : null, captures ? null : &wanted, format.SampleRate) == 0;
        }
    }

    public IDeviceStream Start(
        AudioDevice device, Direction direction, StreamFormat format, double bufferSeconds, DeviceCallback callback)
    {
        bool captures = direction == Direction.Capture;
        StreamCallback native = (input, output, frames, _, status, _) =>
        {
            var samples = new Span<float>(captures ? input : output, (int)frames.Value * format.Channels);
            callback(samples, xrun: (status.Value & (InputOverflow | OutputUnderflow)) != 0);
            return Continue;
        };

        string failure = $"'{device.Name}' cannot be opened";
        lock (Globals)
        {
            StreamParameters wanted = Parameters(device, direction, format, bufferSeconds);
            int opened = Pa_OpenStream(
                out nint handle,
                captures ? &wanted : null,
                captures ? null : &wanted,
                format.SampleRate,
                framesPerBuffer: default,
                flags: default,
                Marshal.GetFunctionPointerForDelegate(native),
                user: 0);
            Check(opened, failure);

            var stream = new DeviceStream(handle, GCHandle.Alloc(native));
            try
            {
                Check(Pa_StartStream(handle), failure);
                return stream;
            }
            catch (PadException)
            {
                stream.Dispose();
                throw;
            }
        }
    }

    public void Dispose()
    {
        lock (Globals)
        {
            _ = Pa_Terminate();
            if (--_connections == 0)
            {
                NativeStderrMute.SwapCStandardError();
            }
        }
    }

    /// <summary>Call it before anything else can replace the system's own last error.</summary>
    public static string? Explain(int result) =>
        result == UnanticipatedHostError && *Pa_GetLastHostErrorInfo() is var (_, code, text)
            && Marshal.PtrToStringUTF8(text) is [_, ..] words
            ? $"{words.TrimEnd('.', ' ', '\r', '\n')} ({code.Value})"
            : Marshal.PtrToStringUTF8(Pa_GetErrorText(result));

    private static AudioDevice Describe(int index)
    {
        DeviceInfo* info = Pa_GetDeviceInfo(index);
        return new AudioDevice(
            Marshal.PtrToStringUTF8(info->Name) ?? "",
            info->MaxInputChannels,
            info->MaxOutputChannels,
            (int)info->DefaultSampleRate,
            index == Pa_GetDefaultInputDevice(),
            index == Pa_GetDefaultOutputDevice(),
            $"PortAudio ({Marshal.PtrToStringUTF8(Pa_GetHostApiInfo(info->HostApi)->Name)})");
    }

    private static void Check(int result, string failure)
    {
        if (result < 0)
        {
            throw new PadException($"{failure}: {Explain(result)}.");
        }
    }

    private StreamParameters Parameters(AudioDevice device, Direction direction, StreamFormat format, double seconds)
    {
        int index = _devices.IndexOf(device);
        DeviceInfo* info = Pa_GetDeviceInfo(index);
        double least = direction == Direction.Capture ? info->DefaultLowInputLatency : info->DefaultLowOutputLatency;
        return new StreamParameters(index, format.Channels, new CULong(Float32), Math.Max(seconds, least), 0);
    }

    private sealed class DeviceStream(nint handle, GCHandle callback) : IDeviceStream
    {
        public double? LatencySeconds { get; } =
            Pa_GetStreamInfo(handle)->InputLatency + Pa_GetStreamInfo(handle)->OutputLatency;

        public bool IsActive => Pa_IsStreamActive(handle) == 1;

        public void Dispose()
        {
            // Stopping waits for a dead device for ever, so it holds no lock. Aborting would not wait, but on Linux it
            // cancels a thread that the runtime knows.
            _ = Pa_StopStream(handle);
            lock (Globals)
            {
                _ = Pa_CloseStream(handle);
            }

            callback.Free();
        }
    }
}
