namespace PadRealtime.Plugins.Interop;

/// <summary>Tells a host's threads apart. .NET's own ids allocate the first time that a thread asks.</summary>
internal static partial class NativeThread
{
    public static nuint Current => OperatingSystem.IsWindows() ? GetCurrentThreadId() : PosixSelf();

    [LibraryImport("kernel32")]
    private static partial uint GetCurrentThreadId();

    [LibraryImport("libc", EntryPoint = "pthread_self")]
    private static partial nuint PosixSelf();
}
