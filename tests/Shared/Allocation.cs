namespace PadRealtime.Tests.Shared;

internal static class Allocation
{
    /// <summary>The bytes that an action allocates on this thread.</summary>
    public static long During(Action action)
    {
        // A collection empties the thread's allocation buffer, whose unused part another thread's could add to the
        // count.
        GC.Collect(0);
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
