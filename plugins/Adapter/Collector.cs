using System.Runtime;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// Keeps the garbage collector's pauses, which every audio thread shares, short. A pause is as long as it takes to move
/// what has survived, so collecting after each job moves one processor at a time, and old ones are seldom moved.
/// </summary>
internal static class Collector
{
    /// <summary>The first background collection is slow to start, so it is made before any audio is running.</summary>
    static Collector()
    {
        GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;
        GC.Collect(2, GCCollectionMode.Forced, blocking: false);
    }

    /// <summary>Call it after building or learning, and never on a real-time thread.</summary>
    public static void Tidy() => GC.Collect(1);
}
