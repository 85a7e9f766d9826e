using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>Drains one tap on a thread of its own, so that it can hold up nothing else.</summary>
internal sealed class TapThread
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);

    // The audio thread cannot signal without risking a lock, so taps poll.
    private readonly TimeSpan _interval;
    private readonly ITap _tap;
    private readonly Action<Exception> _fail;
    private volatile bool _isEnding;
    private volatile bool _completes;
    private volatile int _drains;

    public TapThread(ITap tap, TimeSpan interval, Action<Exception> fail)
    {
        (_tap, _interval, _fail) = (tap, interval, fail);
        Ended = Background.Run(Run);
    }

    public Task Ended { get; }

    /// <summary>Gives the taps a moment to take all that is waiting now.</summary>
    public static void LetCatchUp(IReadOnlyList<TapThread> threads)
    {
        // A drain already under way may have looked too early, so it takes two.
        int[] goals = [.. threads.Select(thread => thread._drains + 2)];
        SpinWait.SpinUntil(() => threads.Index().All(t => t.Item._drains >= goals[t.Index]), Patience);
    }

    /// <summary>Asks the thread to end, once nothing more will reach the tap.</summary>
    public void End(bool complete) => (_completes, _isEnding) = (complete, true);

    private void Run()
    {
        bool isSound = true;
        while (!_isEnding)
        {
            isSound = isSound && Attempt(_tap.Drain);
            _drains++;
            Thread.Sleep(_interval);
        }

        if (_completes)
        {
            _ = isSound && Attempt(_tap.Drain);
            Attempt(_tap.Complete);
        }
    }

    private bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception failure)
        {
            _fail(failure);
            return false;
        }
    }
}
