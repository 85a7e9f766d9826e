using System.Runtime.InteropServices;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>
/// The part of libpulse that asks and commands a server, from <c>introspect.h</c> and <c>mainloop.h</c>.
/// </summary>
internal static unsafe partial class PulseApi
{
    public const string Library = "libpulse.so.0";
    public const int NoAutospawn = 1, ContextReady = 4, OperationRunning = 0;
    public const int SourceEvents = 0x2, ServerEvents = 0x80;
    public const uint NoIndex = uint.MaxValue;

    [LibraryImport(Library)]
    public static partial nint pa_mainloop_new();

    [LibraryImport(Library)]
    public static partial nint pa_mainloop_get_api(nint loop);

    [LibraryImport(Library)]
    public static partial int pa_mainloop_prepare(nint loop, int microseconds);

    [LibraryImport(Library)]
    public static partial int pa_mainloop_poll(nint loop);

    [LibraryImport(Library)]
    public static partial int pa_mainloop_dispatch(nint loop);

    [LibraryImport(Library)]
    public static partial void pa_mainloop_free(nint loop);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint pa_context_new(nint api, string name);

    [LibraryImport(Library)]
    public static partial int pa_context_connect(nint context, nint server, int flags, nint spawning);

    [LibraryImport(Library)]
    public static partial int pa_context_get_state(nint context);

    [LibraryImport(Library)]
    public static partial int pa_context_errno(nint context);

    [LibraryImport(Library)]
    public static partial nint pa_strerror(int error);

    [LibraryImport(Library)]
    public static partial void pa_context_disconnect(nint context);

    [LibraryImport(Library)]
    public static partial void pa_context_unref(nint context);

    [LibraryImport(Library)]
    public static partial nint pa_context_get_server_info(
        nint context, delegate* unmanaged<nint, ServerInfo*, nint, void> callback, nint state);

    [LibraryImport(Library)]
    public static partial nint pa_context_get_source_info_list(
        nint context, delegate* unmanaged<nint, SourceInfo*, int, nint, void> callback, nint state);

    [LibraryImport(Library)]
    public static partial nint pa_context_get_module_info_list(
        nint context, delegate* unmanaged<nint, ModuleInfo*, int, nint, void> callback, nint state);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint pa_context_load_module(
        nint context, string name, string arguments, delegate* unmanaged<nint, uint, nint, void> callback, nint state);

    [LibraryImport(Library)]
    public static partial nint pa_context_unload_module(nint context, uint index, nint callback, nint state);

    [LibraryImport(Library)]
    public static partial nint pa_context_subscribe(nint context, int events, nint callback, nint state);

    [LibraryImport(Library)]
    public static partial void pa_context_set_subscribe_callback(
        nint context, delegate* unmanaged<nint, int, uint, nint, void> callback, nint state);

    [LibraryImport(Library)]
    public static partial int pa_operation_get_state(nint operation);

    [LibraryImport(Library)]
    public static partial void pa_operation_cancel(nint operation);

    [LibraryImport(Library)]
    public static partial void pa_operation_unref(nint operation);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint pa_proplist_gets(nint properties, string key);

    [StructLayout(LayoutKind.Sequential)]
    public struct ServerInfo
    {
        public nint User, Host, Version, Name;
        public fixed int SampleSpec[3];
        public nint DefaultSink, DefaultSource;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct SourceInfo
    {
        public nint Name;
        public uint Index;
        public nint Description;
        public fixed int SampleSpec[3], ChannelMap[33];
        public uint OwnerModule;
        public fixed int Volume[33];
        public int Mute;
        public uint MonitorOfSink;
        public nint MonitorOfSinkName;
        public ulong Latency;
        public nint Driver;
        public int Flags;
        public nint Properties;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ModuleInfo
    {
        public uint Index;
        public nint Name, Arguments;
    }
}
