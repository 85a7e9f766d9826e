using System.Security.Cryptography;
using System.Text;

namespace PadRealtime.IO.Files;

/// <summary>
/// One process's turn to read a file, change it and put it back. The lock is on the name, since each turn replaces the
/// file itself. Dispose of it on the thread that took it.
/// </summary>
internal sealed class FileLock : IDisposable
{
    private readonly Mutex _mutex;

    public FileLock(string path)
    {
        string key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(FileNode.Resolve(path))));
        _mutex = new Mutex($"padrealtime-{key}", new NamedWaitHandleOptions { CurrentSessionOnly = false });
        try
        {
            if (!_mutex.WaitOne(TimeSpan.FromSeconds(30)))
            {
                _mutex.Dispose();
                throw FileErrors.Refusal(path, "another pad has been saving it for half a minute");
            }
        }
        catch (AbandonedMutexException)
        {
            // The last process was killed, which leaves the file as it was.
        }
    }

    public void Dispose()
    {
        _mutex.ReleaseMutex();
        _mutex.Dispose();
    }
}
