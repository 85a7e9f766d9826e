using System.Runtime;

namespace PadRealtime.Threading;

/// <summary>
/// A garbage collection stops every audio thread. This sets memory aside, so that none starts until that is used up,
/// and lets its owner choose the moment for each. Pages that are never used cost only address space.
/// </summary>
internal static class CollectionBudget
{
    /// <summary>For small objects, and again for large ones.</summary>
    public const long Bytes = 384 << 20;

    /// <summary>Less garbage than this is not worth even a collection that nobody hears.</summary>
    private const long Slight = 32 << 20;

    private static readonly Lock Gate = new();
    private static long _allocatedAtStart;
    private static bool _isRefused;

    private static bool IsHeld => GCSettings.LatencyMode == GCLatencyMode.NoGCRegion;

    /// <summary>Collects if that is due, and starts a new budget. Never call it on a real-time thread.</summary>
    /// <param name="isPlaying">Whether a pause would be heard, so that it waits until the budget has run out.</param>
    public static void Renew(bool isPlaying)
    {
        lock (Gate)
        {
            if (_isRefused || (IsHeld && (isPlaying || GC.GetTotalAllocatedBytes() - _allocatedAtStart < Slight)))
            {
                return;
            }

            try
            {
                if (IsHeld)
                {
                    GC.EndNoGCRegion();
                }

                // Sweeping is far quicker than moving what lives.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
                _allocatedAtStart = GC.GetTotalAllocatedBytes();
                _isRefused = !GC.TryStartNoGCRegion(2 * Bytes, Bytes, disallowFullBlockingGC: true);
            }
            catch (InvalidOperationException)
            {
                // Another thread used the budget up meanwhile, and the next call starts a new one.
            }
            catch (ArgumentOutOfRangeException)
            {
                // A small heap limit leaves collections to the runtime.
                _isRefused = true;
            }
        }
    }
}
