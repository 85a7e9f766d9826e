using PadRealtime.Plugins.Interop;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// Gives active instances a thread when they have slow work. It looks every few milliseconds, because waking it would
/// need a lock on the audio thread, and it ends when no instance is active.
/// </summary>
internal static class Worker
{
    private const int PollMilliseconds = 10;

    private static readonly Lock Gate = new();

    /// <summary>Each instance, and the thread that last worked for it.</summary>
    private static readonly Dictionary<Instance, Thread?> Watched = [];

    private static bool IsPolling { get; set; }

    public static void Watch(Instance instance)
    {
        lock (Gate)
        {
            Watched.TryAdd(instance, null);
            if (!IsPolling)
            {
                Start(Poll);
                IsPolling = true;
            }
        }
    }

    public static void Forget(Instance instance)
    {
        lock (Gate)
        {
            Watched.Remove(instance);
        }
    }

    private static void Poll()
    {
        for (bool isPolling = true; isPolling;)
        {
            Thread.Sleep(PollMilliseconds);
            Collector.Tidy();
            lock (Gate)
            {
                foreach (Instance instance in Watched.Keys)
                {
                    ref Thread? thread = ref CollectionsMarshal.GetValueRefOrNullRef(Watched, instance);
                    if (instance.HasWork() && !instance.IsOffline && thread is not { IsAlive: true })
                    {
                        thread = Guard.Call(instance, null, static instance => Start(instance.Work));
                    }
                }

                IsPolling = isPolling = Watched.Count > 0;
            }
        }
    }

    private static Thread Start(Action work)
    {
        var thread =
            new Thread(() => Guard.Run(work, static work => work())) { IsBackground = true, Name = Suite.Vendor };
        thread.Start();
        return thread;
    }
}
