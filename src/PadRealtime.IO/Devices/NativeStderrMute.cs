using System.Runtime.InteropServices;

namespace PadRealtime.IO.Devices;

/// <summary>Stops native libraries from printing on standard error about every device that they fail to find.</summary>
internal static unsafe partial class NativeStderrMute
{
    private static nint _otherStream;

    public static void SilenceAlsaAndJack()
    {
        // The libraries stay loaded, or they would forget.
        if (OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libasound.so.2", out nint alsa))
        {
            Silence(alsa, "snd_lib_error_set_handler");
        }

        if (OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libjack.so.0", out nint jack))
        {
            Silence(jack, "jack_set_error_function");
            Silence(jack, "jack_set_info_function");
        }
    }

    /// <summary>
    /// Points C's <c>stderr</c> at /dev/null, or back again. PortAudio prints its failed expressions there and exports
    /// no way to stop it. .NET writes to the descriptor, which is untouched. Only glibc allows the assignment.
    /// </summary>
    public static void SwapCStandardError()
    {
        nint program = NativeLibrary.GetMainProgramHandle();
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(program, "gnu_get_libc_version", out _))
        {
            nint* stream = (nint*)NativeLibrary.GetExport(program, "stderr");
            _otherStream = _otherStream == 0 ? fopen("/dev/null", "we") : _otherStream;
            if (_otherStream != 0)
            {
                (*stream, _otherStream) = (_otherStream, *stream);
            }
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint fopen(string path, string mode);

    /// <summary>Gives a function that takes a message handler, if the library has it, one that does nothing.</summary>
    private static void Silence(nint library, string setHandler)
    {
        if (NativeLibrary.TryGetExport(library, setHandler, out nint set))
        {
            ((delegate* unmanaged[Cdecl]<delegate* unmanaged[Cdecl]<void>, void>)set)(&Ignore);
        }
    }

    // In C the caller removes the arguments, so this stands in for a handler of any signature.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Ignore()
    {
    }
}
