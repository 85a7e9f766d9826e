using System.Collections.Concurrent;
using PadRealtime.Envelopes;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Writes a tracker's onsets as CSV, from a queue of their own, so that a slow disk delays no note.</summary>
internal sealed class OnsetTable(RowFeed feed, OutputFile file, DecibelRange? range) : ITap, IRowObserver
{
    private readonly ConcurrentQueue<Onset> _waiting = [];
    private readonly CsvWriter _csv = new(file.Stream, feed.Tracker.Unlinked.IsOn ? ["level", "channel"] : ["level"]);

    public bool IsUrgent => true;

    public void Observe(Onset onset) => _waiting.Enqueue(onset);

    public void Drain()
    {
        feed.Drain();
        while (_waiting.TryDequeue(out Onset onset))
        {
            _csv.BeginRow(onset.Time);
            _csv.Add(range?.Map(onset.Level) ?? onset.Level);
            if (feed.Tracker.Unlinked.IsOn)
            {
                _csv.Add(onset.Channel + 1f);
            }

            _csv.EndRow();
        }

        _csv.Flush();
    }

    public void Complete() => file.Commit();
}
