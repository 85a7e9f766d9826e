using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// Does a processor's slow learning, such as a freeze's. As a tap it has its own thread when live, and runs between
/// blocks offline.
/// </summary>
internal sealed class Worker(Action work) : ITap
{
    public void Drain() => work();

    public void Complete()
    {
        // Nothing is written.
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
