using PadRealtime.Threading;
using static PadRealtime.Envelopes.EnvelopeHistory;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>Samples the envelopes at a steady rate and queues the rows for another thread.</summary>
/// <param name="layout">The stream's shape.</param>
/// <param name="sources">One for all the channels, or one for each.</param>
/// <param name="rowsPerSecond">The rate.</param>
/// <param name="takesPeaks">Whether a row gives the highest envelope since the last.</param>
internal sealed class EnvelopeRows(
    TrackerLayout layout, EnvelopeInference[] sources, double rowsPerSecond, bool takesPeaks)
{
    private const double QueueSeconds = 4;

    private readonly EnvelopePoint[] _row = new EnvelopePoint[sources.Length * layout.Bands];
    private readonly Amplitudes[] _peaks = new Amplitudes[sources.Length * layout.Groups];
    private readonly Amplitudes[] _followed = new Amplitudes[sources.Length * layout.Groups];
    private (double Attack, double Release) _times;
    private (float Rising, float Falling) _kept;
    private long _next;
    private long _dropped;

    public SpscRing<EnvelopePoint> Queue { get; } =
        new((16 + (int)(QueueSeconds * rowsPerSecond)) * sources.Length * layout.Bands);

    public int Width => _row.Length;

    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>The frame of input whose arrival completes the next row.</summary>
    public long DueFrame { get; private set; }

    private bool Follows => _times != default;

    /// <summary>Rows that are waiting stay.</summary>
    public void Reset()
    {
        Clear(_peaks, _followed);
        (_next, DueFrame) = (0, layout.Lag);
    }

    /// <summary>Takes note of each hop's estimate. The time constants are in milliseconds.</summary>
    public void Watch(double attack, double release)
    {
        if (_times != (attack, release))
        {
            _times = (attack, release);
            _kept = ((float)Math.Exp(-1 / layout.HopsIn(attack)), (float)Math.Exp(-1 / layout.HopsIn(release)));
        }

        for (int i = 0; i < _peaks.Length && (Follows || takesPeaks); i++)
        {
            Amplitudes newest = sources[i / layout.Groups].History.At(double.MaxValue, i % layout.Groups);
            _followed[i] = Follows ? Towards(_followed[i], newest) : newest;
            _peaks[i] = Higher(_peaks[i], _followed[i]);
        }
    }

    public void Emit()
    {
        double time = _next / rowsPerSecond, frame = FrameOf(_next);
        for (int i = 0, column = 0; i < _peaks.Length; i++)
        {
            (int source, int group) = Math.DivRem(i, layout.Groups);
            Amplitudes at = _followed[i] = Follows ? _followed[i] : sources[source].History.At(frame, group);
            (at, _peaks[i]) = (takesPeaks ? Higher(at, _peaks[i]) : at, default);
            for (int lane = 0; lane < Floats.Count && column < (source + 1) * layout.Bands; lane++)
            {
                _row[column++] = new EnvelopePoint(time, at.Envelope[lane], at.Lower[lane], at.Upper[lane]);
            }
        }

        if (!Queue.TryWrite(_row))
        {
            Volatile.Write(ref _dropped, _dropped + 1);
        }

        DueFrame = (long)FrameOf(++_next) + layout.Lag;
    }

    private static Amplitudes Higher(in Amplitudes a, in Amplitudes b)
    {
        Mask isA = Vector.GreaterThan(a.Envelope, b.Envelope);
        return new(Select(isA, a.Envelope, b.Envelope), Select(isA, a.Lower, b.Lower), Select(isA, a.Upper, b.Upper));
    }

    private Amplitudes Towards(in Amplitudes from, in Amplitudes to)
    {
        Floats kept = Select(Vector.GreaterThan(to.Envelope, from.Envelope), All(_kept.Rising), All(_kept.Falling));
        return new(Move(from.Envelope, to.Envelope), Move(from.Lower, to.Lower), Move(from.Upper, to.Upper));

        Floats Move(Floats start, Floats end) => Flush((start * kept) + (end * (Floats.One - kept)));
    }

    private double FrameOf(long row) => (double)row * layout.Format.SampleRate / rowsPerSecond;
}
