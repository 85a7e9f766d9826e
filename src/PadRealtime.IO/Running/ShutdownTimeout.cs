using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>How long the end of a run waits for a consumer that may be blocked for ever.</summary>
internal static class ShutdownTimeout
{
    public const string GaveUp = "An output is blocked, and was left unfinished.";

    /// <summary>After Ctrl-C or a failure.</summary>
    public static readonly TimeSpan WhenStopped = TimeSpan.FromSeconds(2);

    /// <summary>After a live run has reached its end.</summary>
    public static readonly TimeSpan WhenFinished = TimeSpan.FromSeconds(10);

    /// <summary>Whether the task ends within the limit, which stopping the run cuts short.</summary>
    public static bool Outlasts(Task task, TimeSpan limit, CancellationToken stopped) =>
        task.EndsWithin(limit, stopped) || (stopped.IsCancellationRequested && task.EndsWithin(WhenStopped, default));
}
