using System.Text;
using Microsoft.Win32.SafeHandles;

namespace PadRealtime.Host.Terminal;

/// <summary>Writes to standard error. With nowhere left to report a failure, it ignores them.</summary>
internal static class StandardError
{
    private const int UnixDescriptor = 2;

    private static Stream? _stream;

    public static void Write(string text)
    {
        try
        {
            (_stream ??= Open()).Write(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The terminal or the pipe's reader has gone, and the run does not need either.
        }
    }

    private static Stream Open()
    {
        if (OperatingSystem.IsWindows())
        {
            if (!Console.IsErrorRedirected)
            {
                Console.OutputEncoding = Encoding.UTF8;
            }

            return Console.OpenStandardError();
        }

        // The console's streams share a lock, so one stuck on a paused terminal would stop standard output too. A file
        // cannot get stuck, and needs the console's stream to share its position with other writers.
        var direct = new FileStream(new SafeFileHandle(UnixDescriptor, ownsHandle: false), FileAccess.Write, 0);
        return direct.CanSeek ? Console.OpenStandardError() : direct;
    }
}
