using PadRealtime.Threading;

namespace PadRealtime.Envelopes;

/// <summary>Samples the envelopes at a steady rate and queues the rows for another thread.</summary>
internal sealed class EnvelopeRows(TrackerLayout layout, double rowsPerSecond)
{
    private const double QueueSeconds = 4;

    private readonly EnvelopePoint[] _row = new EnvelopePoint[layout.Bands];
    private long _next;
    private long _dropped;

    public SpscRing<EnvelopePoint> Queue { get; } = new((16 + (int)(QueueSeconds * rowsPerSecond)) * layout.Bands);

    public int Width => _row.Length;

    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>The frame of input whose arrival completes the next row.</summary>
    public long DueFrame { get; private set; }

    /// <summary>Rows that are waiting stay.</summary>
    public void Reset() => (_next, DueFrame) = (0, layout.Lag);

    public void Emit(EnvelopeHistory history)
    {
        double time = _next / rowsPerSecond, frame = FrameOf(_next);
        for (int group = 0, band = 0; band < _row.Length; group++)
        {
            EnvelopeHistory.Amplitudes at = history.At(frame, group);
            for (int lane = 0; lane < Floats.Count && band < _row.Length; lane++)
            {
                _row[band++] = new EnvelopePoint(time, at.Envelope[lane], at.Lower[lane], at.Upper[lane]);
            }
        }

        if (!Queue.TryWrite(_row))
        {
            Volatile.Write(ref _dropped, _dropped + 1);
        }

        DueFrame = (long)FrameOf(++_next) + layout.Lag;
    }

    private double FrameOf(long row) => (double)row * layout.Format.SampleRate / rowsPerSecond;
}
