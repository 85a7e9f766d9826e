using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>One run of a deck, from Play to Stop, on threads of its own.</summary>
internal sealed class Performance : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Input _input;
    private readonly Runner _runner;

    public Performance(Input input, Deck deck, Speaker? speaker, Takes takes, RunOptions options)
    {
        (_input, Deck, Scope, BlockFrames) = (input, deck, new Scope(deck), options.BlockFrames);
        _runner = input.CreateRunner(deck, options with { Paced = true, IsPlayedByHand = true });
        (_runner.Speaker, _runner.Sink) = (speaker, takes);
        _runner.Taps.AddRange([Scope, new Worker(() => deck.Rig.Work())]);

        // Collecting what the preparation left behind would pause the audio later.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Ended = Background.Run(() => _runner.Run(_stop.Token));
    }

    public Deck Deck { get; }

    public Scope Scope { get; }

    public int BlockFrames { get; }

    /// <summary>Only a failure ends a run before it is disposed of.</summary>
    public Task Ended { get; }

    public RunStatistics Statistics => _runner.Statistics with { LatencySamples = Deck.Rig.Latency };

    public void Dispose()
    {
        _stop.Cancel();
        Ended.EndsWithin(AudioDevices.Patience);
        _runner.Dispose();
        _input.Dispose();
        _stop.Dispose();
    }
}
