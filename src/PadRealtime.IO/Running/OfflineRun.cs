using System.Runtime.ExceptionServices;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>
/// A source through a processor as fast as the consumers take it, losing nothing. One thread does all the work, and the
/// caller only waits, so that Ctrl-C can leave a blocked write behind.
/// </summary>
internal sealed class OfflineRun(
    IAudioSource source, MeteredProcessor processor, IAudioSink? sink, IReadOnlyList<ITap> taps, Action<string> notify)
{
    private readonly Lock _handover = new();
    private IDisposable? _inUse;
    private bool _isAbandoned;

    /// <summary>What a pipe gave cannot be had again, so it is kept however the run ends.</summary>
    private bool IsCapture => source.IsPipe && processor.Frames > 0;

    public void Run(CancellationToken cancellation)
    {
        Exception? failure = null;
        void Attempt(Action work)
        {
            Task task = Background.Run(work);
            if (ShutdownTimeout.Outlasts(task, Timeout.InfiniteTimeSpan, cancellation))
            {
                failure ??= task.Exception?.InnerException;
            }
            else if (IsCapture)
            {
                notify(ShutdownTimeout.GaveUp);
            }
            else
            {
                failure ??= new OperationCanceledException(cancellation);
            }
        }

        Attempt(() => Stream(cancellation));
        lock (_handover)
        {
            _isAbandoned = true;
        }

        // The sink goes first, as the likeliest to fail: a failed run should replace nothing.
        IDisposable[] consumers = sink is null ? [.. taps] : [sink, .. taps];
        foreach (IDisposable consumer in consumers.Where(c => c != _inUse && (failure is null || IsCapture)))
        {
            Attempt(consumer is ITap tap ? tap.Complete : sink!.Complete);
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private void Stream(CancellationToken cancellation)
    {
        try
        {
            using var reader = new SourceReader(
                source, processor.BlockFrames, processor.Remaining, interruptible: source.IsPipe);
            while (reader.Next(cancellation) is { IsEmpty: false } piece)
            {
                Deliver(processor.Process(piece));
            }

            if (!IsCapture)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            processor.Drain(Deliver);
            Deliver([]);
        }
        finally
        {
            _inUse = null;
        }
    }

    private void Deliver(ReadOnlySpan<float> samples)
    {
        Use(sink)?.Write(samples);
        for (int i = 0; i < taps.Count; i++)
        {
            Use(taps[i]).Drain();
        }
    }

    /// <summary>Notes which consumer may be about to block. A thread left behind must touch no other.</summary>
    private T Use<T>(T consumer)
        where T : IDisposable?
    {
        lock (_handover)
        {
            _inUse = _isAbandoned ? throw new OperationCanceledException() : consumer;
            return consumer;
        }
    }
}
