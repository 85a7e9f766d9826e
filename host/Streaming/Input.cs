using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Files.Tags;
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

    /// <summary>Where a file is; null for any other input.</summary>
    public string? Path { get; private init; }

    public StreamFormat Format { get; }

    public SampleEncoding Encoding => _source?.Encoding ?? SampleEncoding.Float32;

    public WideSamples? Wide => _source?.Wide;

    public Metadata? Metadata => _source?.Metadata;

    public bool IsDamaged => _source is { IsDamaged: true };

    /// <summary>Whether a file or a pipe has been read to its end.</summary>
    public bool HasEnded => _source is DecodedSource { HasEnded: true };

    /// <summary>Whether it is a pipe that another program fills, perhaps from a file.</summary>
    public bool IsStream => _source is DecodedSource { IsPipe: true };

    public bool IsMicrophone => _microphone is not null;

    public bool IsPipe => _source is { IsPipe: true };

    public bool HasOwnPace => _source is { HasOwnPace: true };

    /// <summary>Whether the sound cannot be had again.</summary>
    public bool IsCapture => IsMicrophone || IsPipe;

    /// <summary>The expected length; null when unknown.</summary>
    public double? Seconds => (double?)_source?.Frames / Format.SampleRate;

    private int? Track { get; init; }

    /// <summary>Opens a file, or a FIFO or a device. Sound tracks count from 1.</summary>
    public static Input Open(string path, int? track, Action<string> warn)
    {
        IAudioSource source = AudioFile.Open(path, warn, track);
        return new Input(source) { Path = source.IsPipe ? null : path, Track = track };
    }

    /// <summary>A second reading of a file, which says nothing; null for any other input.</summary>
    public IAudioSource? Reopen() => Path is null ? null : AudioFile.Open(Path, _ => { }, Track);

    /// <summary>Has a file or a pipe end early. Call it before the run; the reading thread asks.</summary>
    public void EndWhen(Func<bool> hasHadEnough) =>
        _source = _source is null ? null : new CurtailedSource(_source, hasHadEnough);

    /// <summary>Has silence follow a file or a pipe. Call it before the run.</summary>
    public void Extend(double seconds) => _source = _source is null ? null : new ExtendedSource(_source, seconds);

    public Runner CreateRunner(Processor processor, RunOptions options) =>
        _source is null ? new Runner(_microphone!, processor, options) : new Runner(_source, processor, options);

    public void Dispose() => _source?.Dispose();
}
