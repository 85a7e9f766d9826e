using System.Text;

namespace PadRealtime.IO.Files;

/// <summary>
/// The one way that any output reaches a path. A file is written as a sibling temporary and renamed by
/// <see cref="Commit"/>, so a failed run leaves the old file alone and an output may replace its own input. Standard
/// output (<c>-</c>), FIFOs and devices are written directly.
/// </summary>
public sealed class OutputFile : IDisposable
{
    // Leaves room for the temporary's suffix within 255 bytes, however the name is encoded.
    private const int MaxStemLength = 64;

    private readonly Stream _destination;
    private string? _target, _temporary;
    private volatile bool _isWhole;
    private Action? _convert;
    private FileStream? _scratch;

    private OutputFile(string name, Stream destination, string? temporary = null, string? target = null)
    {
        (Name, _destination, _temporary, _target) = (name, destination, temporary, target);
        Stream = new OutputStream(destination, name, canSeek: temporary is not null);
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>
    /// Unbuffered, and seekable only for a file. A write throws <see cref="PadException"/> when it fails, and
    /// <see cref="OutputClosedException"/> when a pipe's reader has gone.
    /// </summary>
    public Stream Stream { get; private set; }

    /// <summary>Whether a committed file waits for <see cref="Release"/>, because others may yet fail.</summary>
    public bool IsHeld { get; set; }

    /// <summary>Whether disposing now would discard what has been written.</summary>
    public bool IsPending => _temporary is not null;

    /// <summary>Where it is being written, for another program to write it; null unless it is a file.</summary>
    internal string? Temporary => _temporary;

    /// <summary>Whether putting it in place would replace a file.</summary>
    public bool Replaces => _temporary is not null && File.Exists(_target);

    /// <summary>Opens the output. A FIFO blocks until it has a reader.</summary>
    public static OutputFile Create(string path) => Create(path, (file, options) => new FileStream(file, options));

    /// <summary>As <see cref="Create(string)"/>, on a disk of the caller's making.</summary>
    internal static OutputFile Create(string path, Func<string, FileStreamOptions, FileStream> open)
    {
        try
        {
            if (StandardOutput.IsNamedBy(path))
            {
                return new OutputFile("standard output", StandardOutput.Open());
            }

            if (Directory.Exists(Path.GetFullPath(path)) || Path.EndsInDirectorySeparator(path))
            {
                throw FileErrors.Refusal(path, "cannot write: it is a folder");
            }

            return FileNode.IsSpecial(path) ? new OutputFile(path, open(path, Unbuffered(FileMode.Open)))
                : IsDescriptor(path) ? new OutputFile(path, open(path, Unbuffered(FileMode.Append)))
                : CreateBeside(FileNode.Resolve(path), path, open);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(path, error);
        }
    }

    /// <summary>
    /// Whether two paths lead to one file, through any links; it need not exist yet. Two names for standard output
    /// are the same. The null device, which any number of outputs can share, is the same as nothing.
    /// </summary>
    public static bool IsSameFile(string a, string b)
    {
        if (StandardOutput.IsNamedBy(a) || StandardOutput.IsNamedBy(b))
        {
            string other = StandardOutput.IsNamedBy(a) ? b : a;
            return StandardOutput.IsNamedBy(other) || StandardOutput.IsRedirectedTo(other);
        }

        try
        {
            return FileNode.AreSame(a, b) && !FileNode.AreSame(a, OperatingSystem.IsWindows() ? "NUL" : "/dev/null");
        }
        catch (Exception error) when (error.IsFileError())
        {
            return false; // Opening the faulty path will say what is wrong with it.
        }
    }

    /// <summary>Whether a path means standard output.</summary>
    public static bool IsStandardOutput(string path) => StandardOutput.IsNamedBy(path);

    /// <summary>Whether a path leads to a FIFO, a socket or a device.</summary>
    public static bool IsSpecial(string path) => FileNode.IsSpecial(path);

    /// <summary>Waits for a turn to read the old file and replace it. Dispose of that to end the turn.</summary>
    public IDisposable Lock() => new FileLock(Name);

    /// <summary>Leaves the old file alone, and goes beside it as <c>NAME.LABEL.EXT</c>. Returns that name.</summary>
    internal string Divert(string label)
    {
        string stem = Path.ChangeExtension(Name, null), extension = Path.GetExtension(Name);
        string name = Enumerable.Range(1, int.MaxValue)
            .Select(number => $"{stem}.{label}{(number > 1 ? number : "")}{extension}")
            .First(free => !Path.Exists(free));
        _target = Path.GetFullPath(name);
        return name;
    }

    /// <summary>
    /// Before any write: has what is written wait in a scratch file, which <see cref="Commit"/> gives to a converter
    /// with the real output.
    /// </summary>
    public void ConvertOnCommit(Action<Stream, Stream> convert)
    {
        try
        {
            _scratch = File.Create(Path.GetTempFileName(), bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(Path.GetTempPath(), error);
        }

        (Stream output, Stream) = (Stream, new OutputStream(_scratch, Name, canSeek: true));
        _convert = () =>
        {
            _scratch.Position = 0;
            convert(_scratch, output);
        };
    }

    /// <summary>Puts whatever has been written in place, even after a write has failed.</summary>
    public void Commit()
    {
        try
        {
            Interlocked.Exchange(ref _convert, null)?.Invoke();
            if (!_isWhole && File.Exists(_target) && _destination is FileStream file)
            {
                file.Flush(flushToDisk: true); // Or a power cut could lose both the old file and the new.
            }

            _destination.Dispose();
            _isWhole = true;
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(Name, error);
        }

        if (!IsHeld)
        {
            Release();
        }
    }

    /// <summary>Writes the text as UTF-8 and commits it.</summary>
    public void CommitText(string text)
    {
        Stream.Write(Encoding.UTF8.GetBytes(text));
        Commit();
    }

    /// <summary>Puts a held file in place, if it was committed.</summary>
    public void Release()
    {
        if (!_isWhole || _temporary is null)
        {
            return;
        }

        try
        {
            if (OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.Replace(_temporary, _target, null); // Unlike a move, this keeps the access control list.
            }
            else
            {
                File.Move(_temporary, _target!, overwrite: true);
            }

            _temporary = null;
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(Name, error);
        }
    }

    /// <summary>Abandons the output, unless it is already in place.</summary>
    public void Dispose()
    {
        _scratch?.Dispose();
        try
        {
            _destination.Dispose();
            if (_temporary is not null)
            {
                File.Delete(_temporary);
            }
        }
        catch (Exception error) when (error.IsFileError())
        {
            // The failure that led here is the one worth reporting.
        }
    }

    private static OutputFile CreateBeside(string target, string name, Func<string, FileStreamOptions, FileStream> open)
    {
        var existing = new FileInfo(target);
        FileStreamOptions options = Unbuffered(FileMode.CreateNew);
        if (existing.Exists)
        {
            if (existing.IsReadOnly)
            {
                throw FileErrors.Refusal(name, "cannot write: the file is read-only");
            }

            // A rename needs only the folder's permission, so ask for the file's too.
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = existing.UnixFileMode;
            }
        }

        string stem = existing.Name[..Math.Min(existing.Name.Length, MaxStemLength)];
        string temporary = Path.Join(existing.DirectoryName, $"{stem}.{Random.Shared.Next():x8}.part");
        FileStream stream = open(temporary, options);
        if (!OperatingSystem.IsWindows() && options.UnixCreateMode is { } mode)
        {
            try
            {
                File.SetUnixFileMode(temporary, mode); // Creation left out the bits in the umask.
            }
            catch (Exception error) when (error.IsFileError())
            {
                // FAT and some network disks have no modes to keep.
            }
        }

        return new OutputFile(name, stream, temporary, target);
    }

    /// <summary>A file behind such a name belongs to the shell that opened it, and must not be replaced.</summary>
    private static bool IsDescriptor(string path) =>
        path == "/dev/stderr" || Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd";

    private static FileStreamOptions Unbuffered(FileMode mode) =>
        new() { Mode = mode, Access = FileAccess.Write, Share = FileShare.ReadWrite, BufferSize = 0 };
}
