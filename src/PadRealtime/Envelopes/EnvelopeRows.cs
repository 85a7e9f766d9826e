using PadRealtime.Threading;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>Samples the envelopes at a steady rate and queues the rows for another thread.</summary>
internal sealed class EnvelopeRows(TrackerLayout layout, double rowsPerSecond, bool takesPeaks = false)
{
    private const double QueueSeconds = 4;

    private readonly EnvelopePoint[] _row = new EnvelopePoint[layout.Bands];
    private readonly EnvelopeHistory.Amplitudes[] _peaks =
        new EnvelopeHistory.Amplitudes[takesPeaks ? layout.Groups : 0];
    private long _next;
    private long _dropped;

    public SpscRing<EnvelopePoint> Queue { get; } = new((16 + (int)(QueueSeconds * rowsPerSecond)) * layout.Bands);

    public int Width => _row.Length;

    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>The frame of input whose arrival completes the next row.</summary>
    public long DueFrame { get; private set; }

    /// <summary>Rows that are waiting stay.</summary>
    public void Reset()
    {
        Array.Clear(_peaks);
        (_next, DueFrame) = (0, layout.Lag);
    }

    /// <summary>Takes note of each hop's estimate, if rows are to give the highest since the last.</summary>
    public void Watch(EnvelopeHistory history)
    {
        for (int group = 0; group < _peaks.Length; group++)
        {
            _peaks[group] = Higher(_peaks[group], history.At(double.MaxValue, group));
        }
    }

    public void Emit(EnvelopeHistory history)
    {
        double time = _next / rowsPerSecond, frame = FrameOf(_next);
        for (int group = 0, band = 0; band < _row.Length; group++)
        {
            EnvelopeHistory.Amplitudes at = history.At(frame, group);
            if (takesPeaks)
            {
                (at, _peaks[group]) = (Higher(at, _peaks[group]), default);
            }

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

    private static EnvelopeHistory.Amplitudes Higher(in EnvelopeHistory.Amplitudes a, in EnvelopeHistory.Amplitudes b)
    {
        Mask isA = Vector.GreaterThan(a.Envelope, b.Envelope);
        return new(Select(isA, a.Envelope, b.Envelope), Select(isA, a.Lower, b.Lower), Select(isA, a.Upper, b.Upper));
    }

    private double FrameOf(long row) => (double)row * layout.Format.SampleRate / rowsPerSecond;
}
