using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace PadRealtime.IO.Devices.PortAudio;

/// <summary>The part of portaudio.h (V19) that is used, under its own names.</summary>
internal static unsafe partial class PortAudioApi
{
    public const uint Float32 = 1;
    public const uint InputOverflow = 2;
    public const uint OutputUnderflow = 4;
    public const int Continue = 0;
    public const int UnanticipatedHostError = -9999;

    // No file has this name, so the runtime asks the handler below.
    private const string Library = "portaudio-v19";

    private static readonly nint Handle = Load();

    static PortAudioApi() =>
        AssemblyLoadContext.GetLoadContext(typeof(PortAudioApi).Assembly)!.ResolvingUnmanagedDll +=
            (_, name) => name == Library ? Handle : 0;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int StreamCallback(float* input, float* output, CULong frames, nint time, CULong status, nint user);

    public static bool IsInstalled => Handle != 0;

    [LibraryImport(Library)]
    public static partial int Pa_Initialize();

    [LibraryImport(Library)]
    public static partial int Pa_Terminate();

    [LibraryImport(Library)]
    public static partial nint Pa_GetErrorText(int error);

    [LibraryImport(Library)]
    public static partial HostErrorInfo* Pa_GetLastHostErrorInfo();

    [LibraryImport(Library)]
    public static partial int Pa_GetDeviceCount();

    [LibraryImport(Library)]
    public static partial int Pa_GetDefaultInputDevice();

    [LibraryImport(Library)]
    public static partial int Pa_GetDefaultOutputDevice();

    [LibraryImport(Library)]
    public static partial DeviceInfo* Pa_GetDeviceInfo(int device);

    [LibraryImport(Library)]
    public static partial HostApiInfo* Pa_GetHostApiInfo(int hostApi);

    [LibraryImport(Library)]
    public static partial int Pa_IsFormatSupported(StreamParameters* input, StreamParameters* output, double rate);

    [LibraryImport(Library)]
    public static partial int Pa_OpenStream(
        out nint stream,
        StreamParameters* input,
        StreamParameters* output,
        double rate,
        CULong framesPerBuffer,
        CULong flags,
        nint callback,
        nint user);

    [LibraryImport(Library)]
    public static partial int Pa_StartStream(nint stream);

    [LibraryImport(Library)]
    public static partial int Pa_IsStreamActive(nint stream);

    [LibraryImport(Library)]
    public static partial StreamInfo* Pa_GetStreamInfo(nint stream);

    [LibraryImport(Library)]
    public static partial int Pa_StopStream(nint stream);

    [LibraryImport(Library)]
    public static partial int Pa_CloseStream(nint stream);

    private static nint Load()
    {
        string[] names =
            OperatingSystem.IsWindows() ?
                ["portaudio.dll", "portaudio_x64.dll", "libportaudio-2.dll", "libportaudio.dll"]
            : OperatingSystem.IsMacOS() ?
            [
                "libportaudio.2.dylib",
                "/opt/homebrew/lib/libportaudio.2.dylib",
                "/usr/local/lib/libportaudio.2.dylib",
                "/opt/local/lib/libportaudio.2.dylib",
            ]
            : ["libportaudio.so.2", "libportaudio.so"];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, typeof(PortAudioApi).Assembly, null, out nint handle))
            {
                return handle;
            }
        }

        return 0;
    }

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct DeviceInfo(
        int StructVersion,
        nint Name,
        int HostApi,
        int MaxInputChannels,
        int MaxOutputChannels,
        double DefaultLowInputLatency,
        double DefaultLowOutputLatency,
        double DefaultHighInputLatency,
        double DefaultHighOutputLatency,
        double DefaultSampleRate);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct HostErrorInfo(int HostApiType, CLong Code, nint Text);

    /// <summary>Its leading fields only.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct HostApiInfo(int StructVersion, int Type, nint Name);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct StreamParameters(
        int Device, int ChannelCount, CULong SampleFormat, double SuggestedLatency, nint HostApiSpecificStreamInfo);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct StreamInfo(int StructVersion, double InputLatency, double OutputLatency, double Rate);
}
