namespace PadRealtime.Threading;

/// <summary>Runs work that may block for ever, on a thread that does not keep the program alive.</summary>
internal static class Background
{
    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Whether the task ends, well or badly, before the time is up or the token is cancelled.</summary>
    public static bool EndsWithin(this Task task, TimeSpan limit, CancellationToken cancellation = default)
    {
        try
        {
            return Task.WaitAny([task], (int)limit.TotalMilliseconds, cancellation) == 0;
        }
        catch (OperationCanceledException)
        {
            return task.IsCompleted;
        }
    }
}
