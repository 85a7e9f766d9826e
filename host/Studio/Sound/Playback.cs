using PadRealtime.Host.Studio.Scopes;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>One run of a player, from Play to Stop, on threads of its own.</summary>
internal sealed class Playback : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly AudioInput _input;
    private readonly Runner _runner;

    public Playback(AudioInput input, ChainPlayer player, Speaker? speaker, TakeRecorder takes, RunOptions options)
    {
        (_input, Player, Scope, BlockFrames) = (input, player, new Scope(player.Feed), options.BlockFrames);
        _runner = new Runner(input, player, options with { Paced = true, IsPlayedByHand = true });
        (_runner.Speaker, _runner.Sink) = (speaker, takes);
        _runner.Taps.Add(Scope);

        // Collecting what the preparation left behind, or what edits will, would pause the audio later.
        CollectionBudget.Renew(isPlaying: false);
        Ended = Background.Run(() => _runner.Run(_stop.Token));
    }

    public ChainPlayer Player { get; }

    /// <summary>The input, if that is a file.</summary>
    public LoopedRecording? File => _input.Source as LoopedRecording;

    public Scope Scope { get; }

    public int BlockFrames { get; }

    /// <summary>Only a failure ends a run before it is disposed of.</summary>
    public Task Ended { get; }

    public RunStatistics Statistics => _runner.Statistics with { LatencySamples = Player.Newest.Latency };

    public void Dispose()
    {
        _stop.Cancel();
        Ended.EndsWithin(AudioDevices.AnswerTimeout);
        _runner.Dispose();
        _input.Dispose();
        Player.Close();
        _stop.Dispose();
    }
}
