using System.Text;
using PadRealtime.Host.Arrays;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Streaming;

/// <summary>The files of one run, which replace the old ones together or not at all.</summary>
/// <param name="isCapture">Whether the input cannot be had again, so that each file is kept on its own merits.</param>
internal sealed class OutputSet(bool isCapture) : IDisposable
{
    private readonly List<OutputFile> _files = [], _owned = [];
    private readonly List<(OutputFile File, Action<Stream> Write)> _reports = [];

    /// <summary>The files that would be lost if the run ended now.</summary>
    private IEnumerable<string> PendingNames => _files.Where(file => file.IsPending).Select(file => file.Name);

    /// <summary>Opens an output, which the caller commits and disposes of.</summary>
    public OutputFile Open(string path)
    {
        var file = OutputFile.Create(path);
        file.IsHeld = !isCapture;
        _files.Add(file);
        if (ArrayFiles.IsArrayName(path))
        {
            // Only a table may have such a name.
            ArrayFiles.ConvertTable(file, path);
        }

        return file;
    }

    /// <summary>Opens an output that the caller commits, and the set disposes of. A null path adds nothing.</summary>
    public OutputFile? Own(string? path)
    {
        if (path is null)
        {
            return null;
        }

        _owned.Add(Open(path));
        return _owned[^1];
    }

    /// <summary>Opens a file now, and leaves its writing to <see cref="Finish"/>. A null path adds nothing.</summary>
    public void WriteAfterwards(string? path, Action<Stream> write)
    {
        if (Own(path) is { } file)
        {
            _reports.Add((file, write));
        }
    }

    /// <summary>The same, for text.</summary>
    public void WriteAfterwards(string? path, Func<string> text) =>
        WriteAfterwards(path, stream => stream.Write(Encoding.UTF8.GetBytes(text())));

    /// <summary>Does the work that writes the outputs, then finishes them.</summary>
    public void FinishAfter(Action work)
    {
        try
        {
            work();
            Finish();
        }
        catch (OutputClosedException closed) when (PendingNames.Any())
        {
            // Quiet success would leave the user to find the other files missing.
            throw new PadException($"{closed.Message}; not written: {string.Join(", ", PendingNames)}", closed);
        }
    }

    public void Finish()
    {
        foreach ((OutputFile file, Action<Stream> write) in _reports)
        {
            // An XML writer whose stream fails throws again when it closes, which hides the cause.
            using var content = new MemoryStream();
            write(content);
            file.Stream.Write(content.ToArray());
            file.Commit();
        }

        _files.ForEach(file => file.Release());
    }

    public void Dispose() => _owned.ForEach(file => file.Dispose());
}
