namespace PadRealtime.IO.Running;

/// <summary>
/// A consumer of a processor's side data, such as envelope rows. It may block: in a live run each tap has its own
/// thread. Its methods are never called at the same time. Disposing without <see cref="Complete"/> abandons the output.
/// </summary>
public interface ITap : IDisposable
{
    /// <summary>How many frames' worth of data it missed by being late. Read from any thread.</summary>
    long DroppedFrames => 0;

    /// <summary>Whether someone waits for its data, so that a microphone should buffer only a few blocks.</summary>
    bool IsUrgent => false;

    /// <summary>Takes everything that is waiting.</summary>
    void Drain();

    /// <summary>Finishes the output, after the last <see cref="Drain"/>.</summary>
    void Complete()
    {
    }

    void IDisposable.Dispose() => GC.SuppressFinalize(this);
}
