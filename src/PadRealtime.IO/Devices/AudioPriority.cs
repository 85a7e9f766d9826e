using System.Runtime.InteropServices;

namespace PadRealtime.IO.Devices;

/// <summary>
/// Puts a stream's threads ahead of ordinary programs on Linux; elsewhere that is left to the back end. They inherit
/// their priority, which also reaches helpers such as PulseAudio's. On a busy machine, raising only the thread that
/// calls back loses more sound than raising none.
/// </summary>
internal static partial class AudioPriority
{
    // From sched.h.
    private const int Ordinary = 0, FirstInFirstOut = 1, ThisThread = 0;

    /// <summary>The lowest real-time priority, so that no real-time sound server is held up.</summary>
    private const int Priority = 1;

    /// <summary>Starts a stream, at real-time priority if the user may have it and has chosen no other.</summary>
    public static IDeviceStream GiveTo(Func<IDeviceStream> start)
    {
        bool isRaised = OperatingSystem.IsLinux()
            && sched_getscheduler(ThisThread) == Ordinary
            && sched_setscheduler(ThisThread, FirstInFirstOut, Priority) == 0;
        try
        {
            return start();
        }
        finally
        {
            _ = isRaised && sched_setscheduler(ThisThread, Ordinary, 0) == 0;
        }
    }

    [LibraryImport("libc")]
    private static partial int sched_getscheduler(int thread);

    [LibraryImport("libc")]
    private static partial int sched_setscheduler(int thread, int policy, in int priority);
}
