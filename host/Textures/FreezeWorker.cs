using PadRealtime.IO.Running;
using PadRealtime.Textures;

namespace PadRealtime.Host.Textures;

/// <summary>
/// Learns a resynthesiser's freezes. As a tap it has its own thread when live, and runs between blocks offline.
/// </summary>
internal sealed class FreezeWorker(Resynthesiser resynthesiser) : ITap
{
    public void Drain() => resynthesiser.Work();

    public void Complete()
    {
        // Nothing is written.
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
