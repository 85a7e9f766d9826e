using PadRealtime.Engine;
using PadRealtime.IO.Devices;

namespace PadRealtime.IO.Running;

/// <summary>
/// Joins one input, one prepared processor, an audio output and any number of taps, for one run. The runner owns its
/// sink and taps, since disposing of one that is blocked could hang; the caller keeps the source.
/// </summary>
internal sealed class Runner : IDisposable
{
    private readonly IAudioSource? _source;
    private readonly Microphone? _microphone;
    private readonly MeteredProcessor _processor;
    private readonly RunOptions _options;
    private volatile LiveRun? _live;

    public Runner(IAudioSource source, Processor processor, RunOptions? options = null)
        : this(source.Format, processor, options ?? new()) => _source = source;

    public Runner(Microphone microphone, Processor processor, RunOptions? options = null)
        : this(microphone.Format, processor, options ?? new()) => _microphone = microphone;

    private Runner(StreamFormat format, Processor processor, RunOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.BlockFrames, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.BlockFrames, RunOptions.MaxBlockFrames);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Seconds ?? 0, 0);
        if (processor.Format != format)
        {
            throw new ArgumentException("The processor must be prepared for the input's format.", nameof(processor));
        }

        _options = options;
        long limit = options.Seconds is { } seconds ? (long)Math.Round(seconds * format.SampleRate) : long.MaxValue;
        _processor = new MeteredProcessor(processor, options.BlockFrames, limit);
    }

    /// <summary>Where the processed sound is written, with the latency removed.</summary>
    public IAudioSink? Sink { get; set; }

    /// <summary>Where the processed sound is played.</summary>
    public Speaker? Speaker { get; set; }

    public List<ITap> Taps { get; } = [];

    /// <summary>The figures so far. Any thread may ask.</summary>
    public RunStatistics Statistics => _live?.Statistics ?? _processor.Statistics;

    /// <summary>
    /// Runs to the end of the input or the limit, then completes the sink and the taps. A live run or a pipe's, once it
    /// has had sound, completes them after a failure too, and cancelling it is a normal end.
    /// </summary>
    /// <exception cref="OperationCanceledException">Any other run was cancelled. Nothing was completed.</exception>
    public void Run(CancellationToken cancellation = default)
    {
        IAudioSink? sink = Sink is null ? null : new AlignedSink(Sink, _processor.Latency * _processor.Format.Channels);
        if (_source is not null && Speaker is null && !_options.Paced)
        {
            new OfflineRun(_source, _processor, sink, Taps, _options.Notify).Run(cancellation);
        }
        else
        {
            _live = new LiveRun(_source, _microphone, _processor, sink, Speaker, Taps, _options);
            _live.Run(cancellation);
        }
    }

    public void Dispose()
    {
        IDisposable[] consumers = Sink is null ? [.. Taps] : [Sink, .. Taps];
        Task.WhenAll(consumers.Select(consumer => Background.Run(consumer.Dispose))).EndsWithin(Patience.WhenStopped);
    }
}
