using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Running;

/// <summary>Where a run's sound comes from: a file, a pipe, a generator or a microphone.</summary>
public sealed class AudioInput : IDisposable
{
    /// <summary>Takes a source over.</summary>
    public AudioInput(IAudioSource source) => (Source, Name, Format) = (source, source.Name, source.Format);

    /// <summary>The microphone opens when the run starts.</summary>
    public AudioInput(Microphone microphone) =>
        (Microphone, Name, Format) = (microphone, microphone.Name, microphone.Format);

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>Its rate and channels.</summary>
    public StreamFormat Format { get; }

    /// <summary>What is read, unless it is a microphone.</summary>
    public IAudioSource? Source { get; private set; }

    /// <summary>What is captured, if it is a microphone.</summary>
    public Microphone? Microphone { get; }

    /// <summary>Whether the sound cannot be had again.</summary>
    public bool IsCapture => Source is not { IsPipe: false };

    /// <summary>The expected length; null when unknown.</summary>
    public double? Seconds => (double?)Source?.Frames / Format.SampleRate;

    /// <summary>Where a file is; null for any other input.</summary>
    internal string? Path { get; private init; }

    internal DecodedSource? Decoded => Source as DecodedSource;

    internal SampleEncoding Encoding => Source?.Encoding ?? SampleEncoding.Float32;

    private int? Track { get; init; }

    /// <summary>Opens a sound file or a video, recognised by its content; or a FIFO.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Is told, in a line, if it proves to be damaged. It is then read as far as it goes.</param>
    /// <param name="track">Which of several sound tracks to take, counting from 1.</param>
    /// <exception cref="PadException">It cannot be read.</exception>
    public static AudioInput Open(string path, Action<string>? warn = null, int? track = null)
    {
        IAudioSource source = AudioFile.Open(path, warn ?? (_ => { }), track);
        return new AudioInput(source) { Path = source.IsPipe ? null : path, Track = track };
    }

    /// <summary>Takes over a stream that need not seek, and waits for its first frame.</summary>
    /// <exception cref="PadException">It cannot be read.</exception>
    public static AudioInput OpenPipe(Stream stream, string name, Action<string>? warn = null) =>
        new(AudioFile.OpenPipe(stream, name, warn ?? (_ => { })));

    /// <summary>Nothing, for a generator to replace: for some seconds, or for ever.</summary>
    public static AudioInput Silence(string name, StreamFormat format, double? seconds) =>
        new(new Silence(name, format, seconds));

    /// <summary>A second reading of a file; null for any other input.</summary>
    public AudioInput? Reopen() => Path is null ? null : Open(Path, warn: null, Track);

    /// <summary>Has a source end early. Call it before the run; the reading thread asks.</summary>
    public void EndWhen(Func<bool> hasHadEnough) =>
        Source = Source is null ? null : new CurtailedSource(Source, hasHadEnough);

    /// <summary>Has silence follow a source, for a tail to die away in. Call it before the run.</summary>
    public void Extend(double seconds) => Source = Source is null ? null : new ExtendedSource(Source, seconds);

    /// <inheritdoc/>
    public void Dispose() => Source?.Dispose();
}
