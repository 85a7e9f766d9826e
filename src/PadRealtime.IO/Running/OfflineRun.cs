using System.Runtime.ExceptionServices;

namespace PadRealtime.IO.Running;

/// <summary>A source through a processor as fast as the consumers take it, losing nothing.</summary>
internal sealed class OfflineRun(
    IAudioSource source, MeteredProcessor processor, IAudioSink? sink, IReadOnlyList<ITap> taps)
{
    /// <summary>Large enough that I/O calls cost little, and half of what a tap's ring must hold.</summary>
    private const int PieceFrames = 8192;

    /// <summary>What a pipe gave cannot be had again, so it is kept however the run ends.</summary>
    private bool IsCapture => source.Frames is null;

    public void Run(CancellationToken cancellation)
    {
        Exception? failure = Attempt(() => Stream(cancellation));
        if (failure is null || (IsCapture && processor.Frames > 0))
        {
            // The sink is first, since it is the likeliest to fail and a failed run should replace nothing.
            IEnumerable<Action> completions = taps.Select(tap => (Action)tap.Complete);
            foreach (Action complete in sink is null ? completions : completions.Prepend(sink.Complete))
            {
                if (failure is null || IsCapture)
                {
                    Exception? next = Attempt(complete);
                    failure ??= next;
                }
            }
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private static Exception? Attempt(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception failure)
        {
            return failure;
        }
    }

    private void Stream(CancellationToken cancellation)
    {
        int pieceFrames = Math.Max(1, PieceFrames / processor.BlockFrames) * processor.BlockFrames;
        using var reader = new SourceReader(source, processor.BlockFrames, pieceFrames, processor.Remaining);
        while (reader.Next(cancellation) is { IsEmpty: false } piece)
        {
            Deliver(processor.Process(piece));
        }

        if (!IsCapture || processor.Frames == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        processor.Drain(new float[pieceFrames * processor.Format.Channels], Deliver);
        Deliver([]);
    }

    private void Deliver(ReadOnlySpan<float> samples)
    {
        sink?.Write(samples);
        for (int i = 0; i < taps.Count; i++)
        {
            taps[i].Drain();
        }
    }
}
