using System.Threading.Channels;

namespace PadRealtime.Envelopes;

/// <summary>
/// Carries a tracker's rows from its ring to a bounded channel. A write to a channel can lock, so a timer does it, and
/// not the audio thread.
/// </summary>
/// <param name="source">Gives the present stream's rows; null before there is one.</param>
/// <param name="hasEnded">Whether the last row has been put in the ring.</param>
internal sealed class RowChannel(Func<EnvelopeRows?> source, Func<bool> hasEnded) : IDisposable
{
    private const int Capacity = 1024, PollMilliseconds = 4;

    private readonly Channel<EnvelopePoint[]> _channel = Channel.CreateBounded<EnvelopePoint[]>(Capacity);
    private readonly Lock _gate = new();
    private Timer? _timer;

    public IAsyncEnumerable<EnvelopePoint[]> ReadAllAsync(CancellationToken cancellation)
    {
        lock (_gate)
        {
            _timer = new Timer(_ => TryFeed(), null, 0, PollMilliseconds);
        }

        return _channel.Reader.ReadAllAsync(cancellation);
    }

    /// <summary>Moves every waiting row, however long the reader takes to make room.</summary>
    public void Feed()
    {
        while (!TryFeed() && _channel.Writer.WaitToWriteAsync().AsTask().Result)
        {
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer?.Dispose();
            _timer = null;
            _channel.Writer.TryComplete();
        }
    }

    /// <summary>False if rows are left for want of room.</summary>
    private bool TryFeed()
    {
        lock (_gate)
        {
            bool isLast = hasEnded();
            while (_timer is not null && source() is { Queue.Count: > 0 } rows)
            {
                if (_channel.Reader.Count == Capacity)
                {
                    return false;
                }

                var row = new EnvelopePoint[rows.Width];
                rows.Queue.Read(row);
                _channel.Writer.TryWrite(row);
            }

            if (isLast && _timer is not null)
            {
                _channel.Writer.TryComplete();
            }

            return true;
        }
    }
}
