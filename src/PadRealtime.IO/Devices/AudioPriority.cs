using System.Runtime.InteropServices;

namespace PadRealtime.IO.Devices;

/// <summary>Puts an audio thread ahead of ordinary programs on Linux. Elsewhere that is left to the back end.</summary>
internal static partial class AudioPriority
{
    // From sched.h. What the thread starts does not inherit the policy.
    private const int Ordinary = 0, FirstInFirstOut = 1, ResetOnFork = 0x4000_0000, ThisThread = 0;

    /// <summary>The lowest real-time priority, so that every sound server comes first.</summary>
    private const int Priority = 1;

    /// <summary>Does nothing if the user may not, or if the thread has been given a policy already.</summary>
    public static void RaiseThisThread()
    {
        if (OperatingSystem.IsLinux() && sched_getscheduler(ThisThread) == Ordinary)
        {
            _ = sched_setscheduler(ThisThread, FirstInFirstOut | ResetOnFork, Priority);
        }
    }

    [LibraryImport("libc")]
    private static partial int sched_getscheduler(int thread);

    [LibraryImport("libc")]
    private static partial int sched_setscheduler(int thread, int policy, in int priority);
}
