using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace PadRealtime.IO.Files;

/// <summary>
/// One process's turn to read a file, change it and put it back. Each turn replaces the file, so the lock is on another
/// beside it. A named mutex would not do: in native code it is not shared between processes.
/// </summary>
internal sealed class FileLock : IDisposable
{
    /// <summary>What opening a locked file gives on Linux, macOS and Windows.</summary>
    private const int LinuxBusy = 11, MacBusy = 35, WindowsBusy = unchecked((int)0x80070020);

    private readonly FileStream? _held;

    public FileLock(string path)
    {
        string file = FileNode.Resolve(path);
        string key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFileName(file))), 0, 8);
        string name = Path.Combine(Path.GetDirectoryName(file) ?? "", $".{key}.lock");
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 30; Thread.Sleep(5))
        {
            try
            {
                // With just these options, .NET checks that it has not locked a file that the last holder deleted.
                _held = new FileStream(
                    name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
                return;
            }
            catch (IOException error) when (error.HResult is LinuxBusy or MacBusy or WindowsBusy)
            {
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Nor can the file be saved there, and that failure will name it.
                return;
            }
        }

        throw FileErrors.Refusal(path, "another pad has been saving it for half a minute");
    }

    public void Dispose() => _held?.Dispose();
}
