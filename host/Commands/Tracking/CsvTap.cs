using PadRealtime.Envelopes;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>
/// Writes a tracker's rows as CSV. They wait in a queue of their own, so a blocked pipe or disk costs the meters and
/// OSC nothing.
/// </summary>
internal sealed class CsvTap : ITap
{
    private const double QueueSeconds = 4;

    private readonly RowFeed _feed;
    private readonly OutputFile _file;
    private readonly EnvelopeCsv _csv;
    private readonly DecibelRange? _range;
    private readonly Backlog _backlog;
    private readonly EnvelopePoint[] _row;

    public CsvTap(RowFeed feed, OutputFile file, DecibelRange? range)
    {
        (_feed, _file, _range, _row) = (feed, file, range, new EnvelopePoint[feed.Tracker.RowWidth]);
        _csv = new EnvelopeCsv(
            file.Stream, feed.Tracker.CentreFrequencies, _row.Length / (int)feed.Tracker.Bands.Value);
        feed.Add(_backlog = new Backlog((16 + (int)(QueueSeconds * feed.Tracker.Rate.Value)) * _row.Length));
    }

    public bool IsUrgent => true;

    public long DroppedRows => _backlog.DroppedRows;

    public long DroppedFrames => _feed.FramesIn(DroppedRows);

    public void Drain()
    {
        // The feed has its own thread in a live run, and might otherwise deliver the last rows after this has finished.
        _feed.Drain();
        while (_backlog.Points.Read(_row) > 0)
        {
            _csv.Write(_row, _range);
        }

        _csv.Flush();
    }

    public void Complete() => _file.Commit();

    public void Dispose() => _file.Dispose();

    private sealed class Backlog(int capacity) : IRowObserver
    {
        private long _droppedRows;

        public SpscRing<EnvelopePoint> Points { get; } = new(capacity);

        public long DroppedRows => Volatile.Read(ref _droppedRows);

        public void Observe(ReadOnlySpan<EnvelopePoint> row)
        {
            if (!Points.TryWrite(row))
            {
                Interlocked.Increment(ref _droppedRows);
            }
        }
    }
}
