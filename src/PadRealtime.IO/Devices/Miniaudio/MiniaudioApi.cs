using System.Runtime.InteropServices;

namespace PadRealtime.IO.Devices.Miniaudio;

/// <summary>
/// The native library that SoundFlow 1.4.1 bundles: miniaudio, and the sf_ helpers of its library.h. It is bound
/// directly, because SoundFlow's own playback callback takes a lock and applies a pan law.
/// </summary>
internal static unsafe partial class MiniaudioApi
{
    public const int Success = 0;
    public const int PlaybackDevice = 1;
    public const int CaptureDevice = 2;
    public const int Float32 = 5;
    public const int PulseBackend = 7;
    public const int AlsaBackend = 8;
    public const int NullBackend = 14;

    private const string Library = "miniaudio";

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void DataCallback(nint device, float* output, float* input, uint frames);

    [LibraryImport(Library)]
    public static partial nint sf_allocate_context();

    [LibraryImport(Library)]
    public static partial nint sf_allocate_device();

    [LibraryImport(Library)]
    public static partial nint sf_allocate_device_config(int type, int rate, nint callback, DeviceConfig* config);

    [LibraryImport(Library)]
    public static partial void sf_free(nint memory);

    [LibraryImport(Library)]
    public static partial int sf_context_get_backend(nint context);

    [LibraryImport(Library)]
    public static partial int sf_get_devices(
        nint context, out DeviceInfo* playback, out DeviceInfo* capture, out int playbackCount, out int captureCount);

    [LibraryImport(Library)]
    public static partial void sf_free_device_infos(DeviceInfo* devices, int count);

    [LibraryImport(Library)]
    public static partial int ma_context_init(int* backends, int backendCount, nint config, nint context);

    [LibraryImport(Library)]
    public static partial int ma_context_uninit(nint context);

    [LibraryImport(Library)]
    public static partial nint ma_get_backend_name(int backend);

    [LibraryImport(Library)]
    public static partial nint ma_result_description(int result);

    [LibraryImport(Library)]
    public static partial int ma_device_init(nint context, nint config, nint device);

    [LibraryImport(Library)]
    public static partial int ma_device_start(nint device);

    [LibraryImport(Library)]
    public static partial int ma_device_stop(nint device);

    [LibraryImport(Library)]
    public static partial int ma_device_is_started(nint device);

    [LibraryImport(Library)]
    public static partial void ma_device_uninit(nint device);

    /// <summary>A zero means that any count or rate will do.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct DataFormat(int Format, int Channels, int SampleRate, uint Flags);

    [StructLayout(LayoutKind.Sequential)]
    public struct DeviceInfo
    {
        /// <summary>Points into the context, until it lists its devices again.</summary>
        public nint Id;
        public fixed byte Name[256];
        public byte IsDefault;
        public int FormatCount;
        public DataFormat* Formats;
    }

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct SideConfig(int Format, int Channels, nint DeviceId, int ShareMode);

    [StructLayout(LayoutKind.Sequential)]
    public struct DeviceConfig
    {
        public int PeriodFrames;
        public int PeriodMilliseconds;
        public int Periods;
        public byte NoPreSilencedOutputBuffer;
        public byte NoClip;
        public byte NoDisableDenormals;
        public byte NoFixedSizedCallback;
        public SideConfig* Playback;
        public SideConfig* Capture;
        public nint Wasapi, CoreAudio, Alsa, Pulse, OpenSl, AAudio;
    }
}
