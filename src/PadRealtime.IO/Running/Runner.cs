using PadRealtime.Engine;
using PadRealtime.Hosting;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>
/// Joins one input, one processor, an audio output and any number of taps, for one run. The runner owns its
/// sink and taps, since disposing of one that is blocked could hang; the caller keeps the input.
/// </summary>
public sealed class Runner : IDisposable
{
    private readonly AudioInput _input;
    private readonly MeteredProcessor _processor;
    private readonly Worker _worker;
    private readonly RunOptions _options;
    private volatile LiveRun? _live;

    /// <summary>Warms the processor up, unless it is prepared for the input already, and resets it.</summary>
    public Runner(AudioInput input, Processor processor, RunOptions? options = null)
    {
        (_input, _worker, _options) = (input, new Worker(processor), options ??= new());
        ArgumentOutOfRangeException.ThrowIfLessThan(options.BlockFrames, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.BlockFrames, RunOptions.MaxBlockFrames);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Seconds ?? 0, 0);
        if (processor.Format != input.Format)
        {
            WarmUp.Prepare(processor, input.Format);
        }

        processor.Reset();
        double limit = options.Seconds * input.Format.SampleRate ?? long.MaxValue;
        _processor = new MeteredProcessor(processor, options.BlockFrames, (long)Math.Round(limit));
    }

    /// <summary>Where the processed sound is written, with the latency removed.</summary>
    public IAudioSink? Sink { get; set; }

    /// <summary>Where the processed sound is played.</summary>
    public Speaker? Speaker { get; set; }

    /// <summary>What takes the processor's side outputs.</summary>
    public List<ITap> Taps { get; } = [];

    /// <summary>The figures so far. Any thread may ask.</summary>
    public RunStatistics Statistics => _live?.Statistics ?? _processor.Statistics;

    /// <summary>Runs one file through a processor into another, which keeps its tags and may replace it.</summary>
    /// <exception cref="PadException">The message names the file and the cause. No file has lost anything.</exception>
    public static void ProcessFile(string input, Processor processor, string output, OutputOptions? options = null)
    {
        options ??= new();
        using var source = AudioInput.Open(input, options.Warn);
        processor.Prepare(source.Format);
        using var runner = new Runner(source, processor, new() { Seconds = options.Seconds, Notify = options.Warn });
        var sink = new AudioOutput(OutputFile.Create(output), source, options);
        runner.Sink = sink;
        runner.Run(options.Interruption);
        sink.Report();
    }

    /// <summary>
    /// Runs to the end of the input or the limit, then completes the sink and the taps. A live run or a pipe's, once it
    /// has had sound, completes them after a failure too, and cancelling it is a normal end.
    /// </summary>
    /// <exception cref="OperationCanceledException">Any other run was cancelled. Nothing was completed.</exception>
    public void Run(CancellationToken cancellation = default)
    {
        IAudioSink? sink = Sink is null ? null : new AlignedSink(Sink, _processor.Latency * _processor.Format.Channels);
        ITap[] taps = [.. Taps, _worker];
        if (_input.Source is { } source && Speaker is null && !_options.Paced)
        {
            new OfflineRun(source, _processor, sink, taps, _options.Notify).Run(cancellation);
        }
        else
        {
            _live = new LiveRun(_input.Source, _input.Microphone, _processor, sink, Speaker, taps, _options);
            _live.Run(cancellation);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        IDisposable[] consumers = Sink is null ? [.. Taps] : [Sink, .. Taps];
        Task.WhenAll(consumers.Select(consumer => Background.Run(consumer.Dispose)))
            .EndsWithin(ShutdownTimeout.WhenStopped);
    }

    /// <summary>As a tap, slow work has its own thread when live, and runs between blocks offline.</summary>
    private sealed class Worker(Processor processor) : ITap
    {
        public void Drain() => processor.Work();
    }
}
