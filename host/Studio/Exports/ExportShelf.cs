using System.Collections.Immutable;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Exports;

/// <summary>A finished export, and the name that a browser should save it under.</summary>
internal sealed record Exported(string Path, string Name);

/// <summary>What an order came to. The number, from 1, and the name are those of its last file.</summary>
internal sealed record ExportAnswer(IReadOnlyList<string> Remarks, int Number, string Name);

/// <summary>Makes exports in the folder, one at a time, and lists them.</summary>
internal sealed class ExportShelf(Folder folder) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private volatile ImmutableList<Exported> _finished = [];

    public IReadOnlyList<Exported> Finished => _finished;

    /// <summary>Files that were complete before a failure stay.</summary>
    public ExportAnswer Make(Export export, ExportOrder order, Job job)
    {
        order.Check();

        // One that has just been cancelled needs a moment to clear up.
        if (!_turn.TryEnter(TimeSpan.FromSeconds(1)))
        {
            throw new PadException("another export is under way; wait for it, or cancel it");
        }

        try
        {
            List<string> remarks = [];
            for (int i = 0; i < order.Count; i++)
            {
                string path = folder.NewPath("export", order.Format), kind = order.Loop ? "loop" : order.What;
                string number = order.Count > 1 ? $"-{i + 1}" : "";
                string name = $"{export.Subject}-{(kind == ExportOrder.Sound ? "pad" : kind)}{number}.{order.Format}";
                remarks.AddRange(export.Write(order, i, path, job).Select(line => line.Replace(path, name)));
                _finished = _finished.Add(new Exported(path, name));
            }

            return new ExportAnswer(remarks, _finished.Count, _finished[^1].Name);
        }
        finally
        {
            _turn.Exit();
        }
    }

    /// <summary>Lets one whose request has ended remove its unfinished file.</summary>
    public void Dispose()
    {
        if (_turn.TryEnter(Patience))
        {
            _turn.Exit();
        }
    }
}
