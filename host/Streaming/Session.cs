using System.Diagnostics;
using System.Net;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.Hosting;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// One run of a streaming command, with its meters, signals, statistics and losses. Attach the outputs, each of which
/// opens at once and does nothing for a null destination, then <see cref="Run"/>. Disposing abandons unfinished ones.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly StreamSettings _settings;
    private readonly Screen _screen;
    private readonly Interruption _interruption;
    private OscListener? _listener;
    private (AudioOutput Sound, string Name)? _output;
    private TimeSpan _elapsed;

    /// <summary>Prepares the processor for the input. One of a batch shares that one's interruption.</summary>
    public Session(
        AudioInput input, Processor processor, StreamSettings settings, Screen screen, Interruption? batch = null)
    {
        if (input.Format.Problem is { } problem)
        {
            throw new PadException($"{input.Name}: {problem}");
        }

        (Input, _screen, IsOneOfMany, _interruption) = (input, screen, batch is not null, batch ?? new());
        Outputs = new OutputSet(input.IsCapture);
        _settings = settings with { Paced = settings.Paced && input.Source is not { HasOwnPace: true } };
        Stages = processor is Chain chain ? chain.Stages : new[] { processor };
        Reports = [.. Stages.OfType<IStageReport>()];
        try
        {
            settings.Automation?.Curves.ApplyTo(Stages);
        }
        catch (FormatException error)
        {
            throw new PadException($"{settings.Automation!.Value.Name}: {error.Message}", error);
        }

        if (IsOneOfMany)
        {
            processor.Prepare(input.Format);
        }
        else
        {
            // A file is warmed up too, so that its block times are those of a live run and not the compiler's.
            WarmUp.Prepare(processor, input.Format, isControlled: settings.Paced);

            // The warm-up left a whole set of buffers behind, and collecting them later would pause the audio.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        Runner = new Runner(input, processor, new RunOptions
        {
            BlockFrames = settings.BlockFrames,
            Seconds = settings.Seconds,
            Paced = _settings.Paced,
            Notify = screen.Warn,
        });
    }

    public AudioInput Input { get; }

    public Runner Runner { get; }

    public OutputSet Outputs { get; }

    public IReadOnlyList<Processor> Stages { get; }

    public List<IStageReport> Reports { get; }

    public bool IsOneOfMany { get; }

    /// <summary>What to suggest when the output's encoding clips.</summary>
    public string ClippingAdvice { get; init; } = "lower the level";

    /// <summary>How much input has been processed.</summary>
    public double Seconds => (double)Runner.Statistics.Frames / Input.Format.SampleRate;

    private bool IsRealTime => Input.Microphone is not null || _settings.Paced || Runner.Speaker is not null;

    /// <summary>Sends the processed sound to an <c>OUT</c>.</summary>
    public void SendAudioTo(string? output)
    {
        if (output is not null && DeviceName.IsSpeaker(output, out string? name))
        {
            Runner.Speaker = Speaker.Find(name);
        }
        else if (output is not null)
        {
            OutputFile file = Outputs.Open(output);
            var sound = new AudioOutput(file, Input, _settings.Sound with
            {
                Seconds = _settings.Seconds,
                Say = _screen.Say,
                Warn = _screen.Warn,
                Interruption = _interruption.Token,
            });
            (Runner.Sink, _output) = (sound, (sound, file.Name));
        }
    }

    /// <summary>Plays a file into each stage that has a side chain.</summary>
    public void FeedSideChains(string path, Action<string> warn)
    {
        foreach (SideChain taker in Stages.Select(stage => stage.SideChain).OfType<SideChain>())
        {
            Runner.Taps.Add(new SideChainFeed(AudioInput.Open(path, warn).Source!, taker, Input.Format));
        }
    }

    /// <summary>Lets OSC messages change the stages' parameters.</summary>
    public void ListenForOsc(IPEndPoint? local)
    {
        if (local is not null)
        {
            var control = new RemoteControl(Stages, _screen.Warn, TimeProvider.System);
            _listener = new OscListener(local, control.Receive);
            _screen.Say($"Listening for OSC on {_listener.LocalEndPoint}");
        }
    }

    /// <summary>Runs until the input ends, the time is up or the user interrupts, and completes the outputs.</summary>
    public void Run()
    {
        Outputs.WriteAfterwards(
            _settings.StatisticsPath,
            () => StatisticsFile.Write(Runner.Statistics, Input.Format, _settings.BlockFrames));
        if (Input.Microphone is not null)
        {
            _screen.Say($"Capturing {Input.Name} at {Wording.Format(Input.Format)}. Ctrl-C stops.");
        }

        double? length = Input.Seconds is { } all && !(_settings.Seconds < all) ? all : _settings.Seconds;
        bool isLive = IsRealTime || Input.IsCapture;
        Show(new RunView(this, length, isLive));
        try
        {
            Outputs.FinishAfter(Stream);
        }
        finally
        {
            Show(null);
        }

        RunStatistics statistics = Runner.Statistics;
        _screen.WarnOf(statistics.Xruns, "xrun", "interrupted the sound; a larger --block may help");
        _screen.WarnOf(statistics.DroppedFrames, "frame", "dropped: an output or the device did not keep up");
        Reports.ForEach(report => report.WarnOfLosses(_screen));
        if (_output is var (sound, name))
        {
            _screen.WarnOf(sound.ClippedSamples, "sample", $"clipped at full scale in {name}; {ClippingAdvice}");
            sound.Report();
        }
    }

    /// <summary>Says how much was processed, how fast, and what each stage found.</summary>
    /// <param name="name">What to call the sound, if not by the input's name.</param>
    /// <param name="seconds">The output's length, where that is not the input's.</param>
    public void Summarise(string? name = null, double? seconds = null)
    {
        string speed = IsRealTime
            ? $"{100 * Runner.Statistics.MeanLoad:0.0#}% load"
            : $"{Seconds / _elapsed.TotalSeconds:0.#}x real time";
        string length = Wording.Duration(Math.Min(seconds ?? Seconds, Seconds));
        _screen.Say($"{name ?? Input.Name}: {length} at {Wording.Format(Input.Format)}, {speed}");
        Reports.ForEach(report => report.Summarise(_screen, "  "));
    }

    public void Dispose()
    {
        Runner.Dispose();
        Outputs.Dispose();
        _listener?.Dispose();
        (IsOneOfMany ? null : _interruption)?.Dispose();
    }

    private void Show(IView? view)
    {
        if (_settings.ShowsProgress && !IsOneOfMany)
        {
            _screen.Show(view);
        }
    }

    private void Stream()
    {
        if (IsRealTime && _listener is not null)
        {
            // Only a message can start a freeze or a profile, whose learning leaves garbage.
            CollectionBudget.Renew(isPlaying: false);
        }

        long started = Stopwatch.GetTimestamp();
        try
        {
            Runner.Run(_interruption.Token);
        }
        catch (OutputClosedException) when (Input.IsCapture)
        {
            // The reader has had enough, which is as good an end to a capture as Ctrl-C.
        }

        _elapsed = Stopwatch.GetElapsedTime(started);
    }
}
