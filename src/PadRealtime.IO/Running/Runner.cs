using PadRealtime.Engine;
using PadRealtime.IO.Devices;

namespace PadRealtime.IO.Running;

/// <summary>
/// Joins one input, one prepared processor, an audio output and any number of taps, for one run. The runner owns its
/// sink and taps, since only it knows whether one is blocked; the caller keeps the source.
/// </summary>
internal sealed class Runner : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly IAudioSource? _source;
    private readonly MeteredProcessor _processor;
    private readonly RunOptions _options;

    public Runner(IAudioSource source, Processor processor, RunOptions? options = null)
        : this(source.Format, processor, options ?? new()) => _source = source;

    public Runner(Microphone microphone, Processor processor, RunOptions? options = null)
        : this(microphone.Format, processor, options ?? new())
    {
    }

    private Runner(StreamFormat format, Processor processor, RunOptions options)
    {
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
    public RunStatistics Statistics => _processor.Statistics;

    /// <summary>Runs to the end of the input or the limit, then completes the sink and the taps.</summary>
    public void Run(CancellationToken cancellation = default)
    {
        if (_source is null || Speaker is not null || _options.Paced)
        {
            throw new PadException("Live runs are not available yet.");
        }

        IAudioSink? sink = Sink is null ? null : new AlignedSink(Sink, _processor.Latency * _processor.Format.Channels);
        new OfflineRun(_source, _processor, sink, Taps).Run(cancellation);
    }

    public void Dispose() => Background.Run(() =>
    {
        Sink?.Dispose();
        Taps.ForEach(tap => tap.Dispose());
    }).EndsWithin(Grace);
}
