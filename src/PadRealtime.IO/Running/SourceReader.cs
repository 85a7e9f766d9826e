using System.Collections.Concurrent;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>Cuts a source into pieces of whole blocks. If interruptible, a stalled read can be cancelled.</summary>
internal sealed class SourceReader(IAudioSource source, int blockFrames, long frameLimit, bool interruptible)
    : IDisposable
{
    /// <summary>Large enough that I/O calls cost little, and half of what a tap's ring must hold.</summary>
    private const int PieceFrames = 8192;

    private readonly int _channels = source.Format.Channels;
    private readonly float[] _buffer =
        new float[Math.Max(1, PieceFrames / blockFrames) * blockFrames * source.Format.Channels];
    private readonly BlockingCollection<Task<int>> _reads = [];
    private Task? _readingThread;
    private long _remaining = frameLimit;
    private int _filled;
    private int _taken;

    /// <summary>The next piece, valid until the next call; empty at the end, or once cancelled.</summary>
    public Span<float> Next(CancellationToken cancellation)
    {
        _buffer.AsSpan(_taken.._filled).CopyTo(_buffer);
        (_filled, _taken) = (_filled - _taken, 0);
        while (_taken == 0)
        {
            int wanted = (int)Math.Min((_buffer.Length - _filled) / _channels, _remaining);
            int frames = wanted == 0 || cancellation.IsCancellationRequested
                ? 0
                : Read(_buffer.AsMemory(_filled, wanted * _channels), cancellation);
            _filled += frames * _channels;
            _remaining = frames == 0 ? 0 : _remaining - frames;

            // A file's odd frames wait for the rest of their block. A pipe's might wait long, so they go now.
            bool isLast = _remaining == 0;
            _taken = isLast || source.IsPipe ? _filled : _filled - (_filled % (blockFrames * _channels));
            if (isLast)
            {
                break;
            }
        }

        return _buffer.AsSpan(0, _taken);
    }

    public void Dispose() => _reads.CompleteAdding();

    private int Read(Memory<float> samples, CancellationToken cancellation) =>
        interruptible && cancellation.CanBeCanceled
            ? ReadOnAnotherThread(samples, cancellation)
            : source.Read(samples.Span);

    /// <summary>A blocked read cannot be interrupted, so another thread makes it and can be left behind.</summary>
    private int ReadOnAnotherThread(Memory<float> samples, CancellationToken cancellation)
    {
        _readingThread ??= Background.Run(() =>
        {
            foreach (Task<int> next in _reads.GetConsumingEnumerable())
            {
                next.RunSynchronously(TaskScheduler.Default);
            }
        });

        var read = new Task<int>(() => source.Read(samples.Span));
        _reads.Add(read, CancellationToken.None);
        return read.EndsWithin(Timeout.InfiniteTimeSpan, cancellation) ? read.GetAwaiter().GetResult() : 0;
    }
}
