using PadRealtime.Threading;

namespace PadRealtime.Plugins.Adapter;

/// <summary>Keeps garbage collections, which stop every instance, for the moments when none is playing.</summary>
internal static class Collector
{
    /// <summary>Longer than any host's block.</summary>
    private const int RestMilliseconds = 1000;

    private static volatile bool _hasPlayed;
    private static long _lastPlayed = long.MinValue / 2;

    /// <summary>Audio thread. It seldom writes, so that threads do not fight over the cache line.</summary>
    public static void NotePlaying()
    {
        if (!_hasPlayed)
        {
            _hasPlayed = true;
        }
    }

    /// <summary>Call it often, and never on a real-time thread.</summary>
    public static void Tidy()
    {
        if (_hasPlayed)
        {
            Volatile.Write(ref _lastPlayed, Environment.TickCount64);
            _hasPlayed = false;
        }

        CollectionBudget.Renew(Environment.TickCount64 - Volatile.Read(ref _lastPlayed) < RestMilliseconds);
    }
}
