using System.Diagnostics;
using System.Net;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Denoising;
using PadRealtime.Host.Options;
using PadRealtime.Host.Repairing;
using PadRealtime.Host.Terminal;
using PadRealtime.Host.Tracking;
using PadRealtime.IO;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Running;
using PadRealtime.Repair;
using PadRealtime.Textures;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// One run of a streaming command, with its meters, signals, statistics and losses. Attach the outputs, each of which
/// opens at once and does nothing for a null destination, then <see cref="Run"/>. Disposing abandons unfinished ones.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly IReadOnlyList<Processor> _stages;
    private readonly StreamSettings _settings;
    private readonly Screen _screen;
    private readonly Interruption _interruption = new();
    private readonly List<TrackerOutputs> _trackers = [];
    private readonly List<ActivityOutputs> _activities = [];
    private readonly List<ChangeLog> _repairs = [];
    private OscListener? _listener;
    private SoundOutput? _sound;
    private TimeSpan _elapsed;

    /// <summary>Prepares the processor for the input.</summary>
    public Session(Input input, Processor processor, StreamSettings settings, Screen screen)
    {
        if (input.Format.Problem is { } problem)
        {
            throw new PadException($"{input.Name}: {problem}");
        }

        (Input, _screen) = (input, screen);
        Outputs = new OutputSet(input.IsCapture);
        _settings = settings with { Paced = settings.Paced && !input.HasOwnPace };
        _stages = processor is Chain chain ? chain.Stages : new[] { processor };

        FilePreview.Prime(input, _stages);

        // Files are warmed up too, so that their block times are those of a live run and not the compiler's.
        WarmUp.Prepare(processor, input.Format, isControlled: settings.Paced);

        // The warm-up left a whole set of buffers behind, and collecting them later would pause the audio.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Runner = input.CreateRunner(processor, new RunOptions
        {
            BlockFrames = settings.BlockFrames,
            Seconds = settings.Seconds,
            Paced = _settings.Paced,
            Notify = screen.Warn,
        });
        foreach (Processor stage in _stages)
        {
            if (stage is EnvelopeTracker tracker)
            {
                _trackers.Add(new TrackerOutputs(tracker, _stages, Runner.Taps, Outputs));
            }
            else if (stage is Resynthesiser resynthesiser)
            {
                Runner.Taps.Add(new Worker(resynthesiser.Work));
            }
            else if (stage is Repairer repairer)
            {
                _repairs.Add(new ChangeLog(repairer, screen));
                Runner.Taps.Add(_repairs[^1]);
            }
        }
    }

    public Input Input { get; }

    public Runner Runner { get; }

    public OutputSet Outputs { get; }

    /// <summary>The outputs of each tracker, in the chain's order.</summary>
    public IReadOnlyList<TrackerOutputs> Trackers => _trackers;

    /// <summary>What each repairer changed, in the chain's order.</summary>
    public IReadOnlyList<ChangeLog> Repairs => _repairs;

    /// <summary>What to suggest when the output's encoding clips.</summary>
    public string ClippingAdvice { get; init; } = "lower the level";

    /// <summary>How much input has been processed.</summary>
    public double Seconds => (double)Runner.Statistics.Frames / Input.Format.SampleRate;

    private bool IsRealTime => Input.IsMicrophone || _settings.Paced || Runner.Speaker is not null;

    /// <summary>Sends the processed sound to an <c>OUT</c>.</summary>
    public void SendAudioTo(string? output)
    {
        if (output is not null && DeviceName.IsSpeaker(output, out string? name))
        {
            Runner.Speaker = Speaker.Find(name);
        }
        else if (output is not null)
        {
            Runner.Sink =
                _sound = new SoundOutput(Input, Outputs.Open(output), _settings, _screen, _interruption.Token);
        }
    }

    /// <summary>Sends on the voice activity of a denoiser that keeps it.</summary>
    public void SendActivity(Denoiser denoiser, string? table, IPEndPoint? target)
    {
        if (denoiser.KeepActivity)
        {
            _activities.Add(new ActivityOutputs(denoiser, _stages, Outputs, table, target));
            Runner.Taps.Add(_activities[^1]);
        }
    }

    /// <summary>Lets OSC messages change the stages' parameters.</summary>
    public void ListenForOsc(IPEndPoint? local)
    {
        if (local is not null)
        {
            var control = new RemoteControl(_stages, _screen.Warn, TimeProvider.System);
            _listener = new OscListener(local, control.Receive);
            _screen.Say($"Listening for OSC on {_listener.LocalEndPoint}");
        }
    }

    /// <summary>Runs until the input ends, the time is up or the user interrupts, and completes the outputs.</summary>
    public void Run()
    {
        if (_settings.StatisticsPath is { } path)
        {
            Outputs.WriteAfterwards(
                path, stream => StatisticsFile.Write(stream, Runner.Statistics, Input.Format, _settings.BlockFrames));
        }

        if (Input.IsMicrophone)
        {
            _screen.Say($"Capturing {Input.Name} at {Wording.Format(Input.Format)}. Ctrl-C stops.");
        }

        double? length = Input.Seconds is { } all && !(_settings.Seconds < all) ? all : _settings.Seconds;
        bool isLive = IsRealTime || Input.IsPipe;
        _screen.Show(_settings.ShowsProgress ? new RunView(this, length, isLive) : null);
        try
        {
            Outputs.FinishAfter(Stream);
        }
        finally
        {
            _screen.Show(null);
        }

        WarnOfLosses();
        _sound?.Report(ClippingAdvice);
    }

    /// <summary>Says how much was processed, how fast, and what each tracker found.</summary>
    public void Summarise()
    {
        string speed = IsRealTime
            ? $"{100 * Runner.Statistics.MeanLoad:0.0#}% load"
            : $"{Seconds / _elapsed.TotalSeconds:0.#}x real time";
        _screen.Say($"{Input.Name}: {Wording.Duration(Seconds)} at {Wording.Format(Input.Format)}, {speed}");
        _trackers.ForEach(tracker => _screen.Say($"  {tracker.Monitor.Summary()}"));
        _repairs.ForEach(log => log.Summarise());
        if (_stages.Any(stage => stage is ChannelWatch { AreUnrelated: true }))
        {
            _screen.Say($"  {ChannelWatch.Advice}");
        }
    }

    public void Dispose()
    {
        Runner.Dispose();
        Outputs.Dispose();
        _listener?.Dispose();
        _interruption.Dispose();
    }

    private void Stream()
    {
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

    private void WarnOfLosses()
    {
        RunStatistics statistics = Runner.Statistics;
        _screen.WarnOf(statistics.Xruns, "xrun", "interrupted the sound; a larger --block may help");
        _screen.WarnOf(statistics.DroppedFrames, "frame", "dropped: an output or the device did not keep up");
        _trackers.ForEach(tracker => tracker.WarnOfLosses(_screen));
        _activities.ForEach(activity => activity.WarnOfLosses(_screen));
    }
}
