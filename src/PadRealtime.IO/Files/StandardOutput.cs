using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PadRealtime.IO.Files;

/// <summary>Standard output as an unbuffered stream that notices a closed pipe.</summary>
internal static partial class StandardOutput
{
    private const int UnixDescriptor = 1;
    private const int WindowsHandleId = -11;

    public static bool IsNamedBy(string path) => path is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";

    /// <summary>Whether the shell has sent standard output to this regular file. Windows cannot tell.</summary>
    public static bool IsRedirectedTo(string path) =>
        !OperatingSystem.IsWindows() && File.Exists(path) && File.Exists("/dev/stdout")
        && !FileNode.IsSpecial("/dev/stdout") && FileNode.AreSame("/dev/stdout", path);

    public static Stream Open()
    {
        // The console's stream swallows EPIPE, so pipes get a FileStream. But a FileStream writes files at a position
        // of its own, so in `{ pad ...; pad ...; } > file` the second would overwrite the first.
        nint handle = OperatingSystem.IsWindows() ? GetStdHandle(WindowsHandleId) : UnixDescriptor;
        var stream = new FileStream(new SafeFileHandle(handle, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return Console.OpenStandardOutput();
    }

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int id);
}
