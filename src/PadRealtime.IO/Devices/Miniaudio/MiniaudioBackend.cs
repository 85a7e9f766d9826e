using System.Runtime.InteropServices;
using PadRealtime.Engine;
using static PadRealtime.IO.Devices.Miniaudio.MiniaudioApi;

namespace PadRealtime.IO.Devices.Miniaudio;

/// <summary>Devices through the bundled miniaudio, which needs nothing installed.</summary>
internal sealed unsafe class MiniaudioBackend : IAudioBackend
{
    private const int UsualSampleRate = 48_000;

    private readonly nint _context;
    private readonly bool _usesIds;
    private readonly List<(AudioDevice Device, nint Id, DataFormat[] Formats)> _found = [];
    private readonly HashSet<AudioDevice> _followed = [];

    private MiniaudioBackend(nint context, bool usesIds)
    {
        (_context, _usesIds) = (context, usesIds);

        // With no sound system at all, miniaudio offers its null back end, whose microphone hears only silence.
        if (sf_context_get_backend(context) != NullBackend
            && sf_get_devices(context, out var playback, out var capture, out int outputs, out int inputs) == Success)
        {
            Collect(capture, inputs, Direction.Capture);
            Collect(playback, outputs, Direction.Playback);
        }

        Devices = DeviceNames.Distinguish([.. _found.Select(found => found.Device)]);
        _found = [.. _found.Zip(Devices, (found, named) => found with { Device = named })];
    }

    public IReadOnlyList<AudioDevice> Devices { get; }

    public static IAudioBackend Connect() => Connect(pulseOnly: false);

    /// <summary>Only PulseAudio's devices, under the names that the server knows them by.</summary>
    public static IAudioBackend ConnectToPulse() => Connect(pulseOnly: true);

    private static MiniaudioBackend Connect(bool pulseOnly)
    {
        NativeStderrMute.SilenceAlsaAndJack();
        nint context;
        try
        {
            context = sf_allocate_context();
        }
        catch (DllNotFoundException missing)
        {
            throw new PadException("The bundled sound library does not load here. Install PortAudio.", missing);
        }

        int pulse = PulseBackend;
        int result = ma_context_init(pulseOnly ? &pulse : null, backendCount: pulseOnly ? 1 : 0, config: 0, context);
        if (result != Success)
        {
            sf_free(context);
            throw Failure("miniaudio cannot start", result);
        }

        return new MiniaudioBackend(context, usesIds: pulseOnly);
    }

    /// <summary>A stream that is opened by a device's id is tied to it, and the user cannot move it.</summary>
    public void FollowDefault(AudioDevice device) => _followed.Add(device);

    /// <summary>
    /// miniaudio would take any rate, but it resamples by linear interpolation. Core Audio lists every rate that a
    /// device could be set to, so there only its present one will do.
    /// </summary>
    public bool Accepts(AudioDevice device, Direction direction, StreamFormat format) =>
        Takes(_found.Find(found => found.Device == device).Formats, format.SampleRate)
        && (!OperatingSystem.IsMacOS() || PresentRate(device, direction) == format.SampleRate);

    /// <summary>The rate that a device gives when it is asked for none.</summary>
    public int PresentRate(AudioDevice device, Direction direction)
    {
        using DeviceStream stream = Open(device, direction, default, 0, (_, _) => { });
        return stream.SampleRate;
    }

    public IDeviceStream Start(
        AudioDevice device, Direction direction, StreamFormat format, double bufferSeconds, DeviceCallback callback)
    {
        DeviceStream stream = Open(device, direction, format, bufferSeconds, callback);
        if (stream.Start() is not Success and int result)
        {
            stream.Dispose();
            throw Failure($"'{device.Name}' cannot be opened", result);
        }

        return stream;
    }

    public void Dispose()
    {
        _ = ma_context_uninit(_context);
        sf_free(_context);
    }

    private DeviceStream Open(
        AudioDevice device, Direction direction, StreamFormat format, double bufferSeconds, DeviceCallback callback)
    {
        bool captures = direction == Direction.Capture;
        DataCallback native = (_, output, input, frames) =>
            callback(new Span<float>(captures ? input : output, (int)frames * format.Channels), xrun: false);

        nint id = _followed.Contains(device) ? 0 : _found.Find(found => found.Device == device).Id;
        var side = new SideConfig(Float32, format.Channels, id, 0);
        var wanted = new DeviceConfig
        {
            // ALSA's way into JACK takes only multiples of the server's period.
            PeriodFrames = 1 << (int)Math.Round(Math.Log2(Math.Max(16, bufferSeconds * format.SampleRate / 4))),
            Periods = 4,
            Playback = &side,
            Capture = &side,
        };
        nint config = sf_allocate_device_config(
            captures ? CaptureDevice : PlaybackDevice,
            format.SampleRate,
            Marshal.GetFunctionPointerForDelegate(native),
            &wanted);
        nint handle = sf_allocate_device();
        int result = ma_device_init(_context, config, handle);
        sf_free(config);
        if (result != Success)
        {
            sf_free(handle);
            throw Failure($"'{device.Name}' cannot be opened", result);
        }

        return new DeviceStream(handle, GCHandle.Alloc(native));
    }

    private static bool Takes(DataFormat[] formats, int rate) =>
        formats.Any(format => format.SampleRate == rate || format.SampleRate == 0);

    private static PadException Failure(string what, int result) =>
        new($"{what}: {Marshal.PtrToStringUTF8(ma_result_description(result))}.");

    private void Collect(DeviceInfo* infos, int count, Direction direction)
    {
        int backend = sf_context_get_backend(_context);
        bool captures = direction == Direction.Capture;
        for (DeviceInfo* info = infos; info < infos + count; info++)
        {
            // ALSA lists a null device too, and plugins that do not open, which therefore have no formats.
            if (info->FormatCount == 0 || (backend == AlsaBackend && Marshal.PtrToStringUTF8(info->Id) == "null"))
            {
                continue;
            }

            DataFormat[] formats = new Span<DataFormat>(info->Formats, info->FormatCount).ToArray();
            int channels = formats.Max(format => format.Channels == 0 ? StreamFormat.MaxChannels : format.Channels);
            var device = new AudioDevice(
                Marshal.PtrToStringUTF8(_usesIds ? info->Id : (nint)info->Name) ?? "",
                Inputs: captures ? channels : 0,
                Outputs: captures ? 0 : channels,
                Takes(formats, UsualSampleRate) ? UsualSampleRate : formats[0].SampleRate,
                IsDefaultInput: captures && info->IsDefault != 0,
                IsDefaultOutput: !captures && info->IsDefault != 0,
                $"miniaudio ({Marshal.PtrToStringUTF8(ma_get_backend_name(backend))})");
            _found.Add((device, info->Id, formats));
        }

        sf_free_device_infos(infos, count);
    }

    private sealed class DeviceStream(nint handle, GCHandle callback) : IDeviceStream
    {
        public double? LatencySeconds => null;

        public bool IsActive => ma_device_is_started(handle) != 0;

        /// <summary>In <c>ma_device</c>, it follows a pointer and the device's type.</summary>
        public int SampleRate => *(int*)(handle + sizeof(nint) + sizeof(int));

        public int Start() => ma_device_start(handle);

        public void Dispose()
        {
            // Only stopping wakes the device's thread, which otherwise waits for a dead server for ever.
            _ = ma_device_stop(handle);
            ma_device_uninit(handle);
            sf_free(handle);
            callback.Free();
        }
    }
}
