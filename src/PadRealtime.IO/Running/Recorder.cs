using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>
/// Carries sound from the audio thread to a sink that may block. What finds no room is written as silence when the
/// sink catches up, so the recording keeps its timing.
/// </summary>
internal sealed class Recorder(IAudioSink sink, StreamFormat format) : ITap
{
    private const int QueueSeconds = 4;

    private readonly SpscRing<float> _queue = new(QueueSeconds * format.SampleRate * format.Channels);
    private readonly SpscRing<Gap> _gaps = new(64);

    // The writer's side. Everything is counted in samples.
    private long _queued;
    private long _openGap;
    private long _dropped;

    // The reader's side.
    private readonly float[] _piece = new float[8192 * format.Channels];
    private long _taken;
    private Gap _nextGap;

    public long DroppedFrames => Volatile.Read(ref _dropped) / format.Channels;

    /// <summary>Safe on the audio thread.</summary>
    public void Write(ReadOnlySpan<float> samples)
    {
        var gap = new Gap(_queued, _openGap);
        bool fits = samples.Length <= _queue.Capacity - _queue.Count;
        if (fits && (gap.Length == 0 || _gaps.TryWrite(new ReadOnlySpan<Gap>(in gap))))
        {
            _queue.TryWrite(samples);
            (_queued, _openGap) = (_queued + samples.Length, 0);
        }
        else
        {
            _openGap += samples.Length;
            _dropped += samples.Length;
        }
    }

    public void Drain()
    {
        while (true)
        {
            // A gap is queued before the sound after it, so counting the sound first cannot overlook one.
            long waiting = Math.Min(_queue.Count, _piece.Length);
            if (_nextGap.Length > 0 || _gaps.Read(new Span<Gap>(ref _nextGap)) == 1)
            {
                if (_nextGap.Position == _taken)
                {
                    WriteSilence(_nextGap.Length);
                    _nextGap = default;
                    continue;
                }

                waiting = Math.Min(waiting, _nextGap.Position - _taken);
            }

            if (waiting == 0)
            {
                return;
            }

            _taken += _queue.Read(_piece.AsSpan(0, (int)waiting));
            sink.Write(_piece.AsSpan(0, (int)waiting));
        }
    }

    public void Complete()
    {
        try
        {
            WriteSilence(_openGap);
        }
        finally
        {
            sink.Complete();
        }
    }

    public void Dispose() => sink.Dispose();

    private void WriteSilence(long samples)
    {
        Array.Clear(_piece);
        for (; samples > 0; samples -= _piece.Length)
        {
            sink.Write(_piece.AsSpan(0, (int)Math.Min(samples, _piece.Length)));
        }
    }

    private readonly record struct Gap(long Position, long Length);
}
