using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>An opened <c>IN</c>: a file, a pipe, a generator or a microphone.</summary>
internal sealed class Input : IDisposable
{
    private readonly Microphone? _microphone;
    private IAudioSource? _source;

    public Input(IAudioSource source) => (_source, Name, Format) = (source, source.Name, source.Format);

    public Input(Microphone microphone) =>
        (_microphone, Name, Format) = (microphone, microphone.Name, microphone.Format);

    public string Name { get; }

    public StreamFormat Format { get; }

    public SampleEncoding Encoding => _source?.Encoding ?? SampleEncoding.Float32;

    public WideSamples? Wide => _source?.Wide;

    public bool IsMicrophone => _microphone is not null;

    public bool IsPipe => _source is { IsPipe: true };

    public bool HasOwnPace => _source is { HasOwnPace: true };

    /// <summary>Whether the sound cannot be had again.</summary>
    public bool IsCapture => IsMicrophone || IsPipe;

    /// <summary>The expected length; null when unknown.</summary>
    public double? Seconds => (double?)_source?.Frames / Format.SampleRate;

    /// <summary>Has a file or a pipe end early. Call it before the run; the reading thread asks.</summary>
    public void EndWhen(Func<bool> hasHadEnough) =>
        _source = _source is null ? null : new CurtailedSource(_source, hasHadEnough);

    /// <summary>Has silence follow a file or a pipe. Call it before the run.</summary>
    public void Extend(double seconds) => _source = _source is null ? null : new ExtendedSource(_source, seconds);

    public Runner CreateRunner(Processor processor, RunOptions options) =>
        _source is null ? new Runner(_microphone!, processor, options) : new Runner(_source, processor, options);

    public void Dispose() => _source?.Dispose();
}
