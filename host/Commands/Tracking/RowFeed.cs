using PadRealtime.Envelopes;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Shares a tracker's rows and onsets among observers, which it owns. Any thread may drain it.</summary>
internal sealed class RowFeed(EnvelopeTracker tracker) : ITap
{
    private readonly EnvelopePoint[] _row = new EnvelopePoint[tracker.RowWidth];
    private readonly List<IRowObserver> _observers = [];
    private readonly Lock _turn = new();

    public EnvelopeTracker Tracker => tracker;

    public bool IsUrgent => true;

    public long DroppedFrames => FramesIn(tracker.DroppedRows);

    public long FramesIn(long rows) => (long)(rows * tracker.Format.SampleRate / tracker.Rate.Value);

    public void Add(IRowObserver observer) => _observers.Add(observer);

    public void Drain()
    {
        lock (_turn)
        {
            while (tracker.TryReadOnset(out Onset onset))
            {
                foreach (IRowObserver observer in _observers)
                {
                    observer.Observe(onset);
                }
            }

            while (tracker.TryReadRow(_row))
            {
                foreach (IRowObserver observer in _observers)
                {
                    observer.Observe(_row);
                }
            }
        }
    }

    public void Dispose() => _observers.ForEach(observer => (observer as IDisposable)?.Dispose());
}
