using PadRealtime.Engine;
using PadRealtime.IO.Files;
using PadRealtime.IO.Files.Ffmpeg;
using PadRealtime.IO.Files.Tags;
using PadRealtime.IO.Loudness;

namespace PadRealtime.IO.Running;

/// <summary>
/// Processed sound on its way to a file, with all else that its input held. An input is replaced only by a complete
/// result that holds all of that; any other result goes beside it.
/// </summary>
public sealed class AudioOutput : IAudioSink
{
    private readonly AudioInput _input;
    private readonly OutputFile _file;
    private readonly SoundWriter _writer;
    private readonly Normaliser? _normaliser;
    private readonly LoopJoiner? _joiner;
    private readonly OutputOptions _options;
    private readonly bool _isInPlace;
    private string? _diversion;

    /// <summary>Writes the kind of file that its extension names. Takes the file over, even when this fails.</summary>
    /// <exception cref="PadException">It cannot be written, or would replace the input with less.</exception>
    public AudioOutput(OutputFile file, AudioInput input, OutputOptions? options = null)
    {
        (_input, _file, _options) = (input, file, options ??= new());
        _isInPlace = input.Path is { } path && file.Replaces && OutputFile.IsSameFile(path, file.Name);
        Metadata metadata = input.Decoded?.Metadata ?? new();
        OutputKind kind = OutputKind.Of(file.Name) ?? OutputKind.Wav;
        try
        {
            FollowTime(metadata, options.Stretch, options.Seconds);
            CheckWhatIsKept(kind, metadata);
            _joiner = options.Loop is null ? null : new LoopJoiner(options.Loop);
            _joiner?.Mark(metadata, kind.Container);
            metadata.Tags.RemoveAll(tag => options.Loudness is not null && Normaliser.Outdates(tag));

            // Lossy encoders take floats, so the input need not be searched for its width.
            bool isFloat = options.IsFloat || kind.Container is Container.Mp3 or Container.Other;
            _writer = SoundWriter.For(file, input.Format, isFloat ? SampleEncoding.Float32 : input.Encoding, metadata);
            if (options is { IsExact: true, IsFloat: false, Loudness: null } && _writer is PcmWriter pcm)
            {
                pcm.Originals = input.Decoded?.Wide?.Claim();
            }

            _normaliser = options.Loudness is { } target
                ? new Normaliser(input.Name, input.Format, metadata.ChannelMask, target, kind)
                : null;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>How many samples were clamped to full scale.</summary>
    public long ClippedSamples => _writer.ClippedSamples;

    /// <summary>For new sound with no input behind it: as floats, where the kind of file has them.</summary>
    public static IAudioSink Floats(OutputFile file, StreamFormat format) =>
        SoundWriter.For(file, format, SampleEncoding.Float32);

    /// <summary>Whether a name's extension is that of a sound file or a video.</summary>
    public static bool IsSoundName(string path) => OutputKind.Of(path) is not null;

    /// <summary>Why the kind of file that a name promises cannot be written here; otherwise null.</summary>
    public static string? ProblemWith(string path) => OutputKind.Of(path)?.Problem;

    /// <summary>
    /// Whether a file seems to be an earlier result of this input, and no original. Our WAV files have a header of
    /// their own. Beside its input, even one of those must match it in length.
    /// </summary>
    public static bool IsEarlierResult(AudioInput input, string output)
    {
        bool isBeside = OutputFile.IsSameFile(Folder(input.Name), Folder(output));
        try
        {
            using IAudioSource old = AudioFile.Open(output, _ => { });
            bool isAsLong = Math.Abs(((double?)old.Frames / old.Format.SampleRate - input.Seconds) ?? 0) < 0.2;
            using FileStream file = File.OpenRead(output);
            return OutputKind.Of(output) == OutputKind.Wav
                ? WavHeader.IsOwn(new ByteReader(file).Peek(64)) && (isAsLong || !isBeside)
                : isAsLong && !isBeside;
        }
        catch (PadException)
        {
            return false;
        }
    }

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<float> samples) => Send(_joiner is null ? samples : _joiner.Pass(samples));

    /// <inheritdoc/>
    public void Complete()
    {
        CancellationToken interruption = _options.Interruption;
        Send(_joiner?.Finish());
        _normaliser?.WriteTo(_writer, _input.IsCapture ? default : interruption);
        _writer.Close();
        bool isStream = _input.Decoded is { IsPipe: true };
        bool isCutShort =
            _input.Decoded is { HasEnded: false } && (_options.Seconds is null || _input.Seconds is not null);
        bool isPartial =
            _input.Decoded is { IsDamaged: true } || (isStream && (interruption.IsCancellationRequested || isCutShort));
        if (isPartial && _file.Replaces && (_isInPlace || isStream))
        {
            _diversion = $"the input was not read whole, so the result is in {_file.Divert("partial")}";
        }
        else if (_isInPlace && _writer.Losses.Count > 0)
        {
            _diversion = $"the result lacks {List(_writer.Losses)}, so it is in {_file.Divert("new")}";
        }

        _writer.Complete();
    }

    /// <summary>Says what became of the file, once it is in place.</summary>
    /// <exception cref="PadException">It is not where it was asked for.</exception>
    public void Report()
    {
        if (_normaliser is not null)
        {
            _options.Say($"{_file.Name}: {_normaliser.Summary}");
        }

        if (_diversion is not null)
        {
            throw new PadException($"{_file.Name} is left as it was: {_diversion}");
        }

        WarnOf(_writer.Losses);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _normaliser?.Dispose();
        _writer.Dispose();
    }

    private static string Folder(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private static string List(IEnumerable<string> nouns) => string.Join(", ", nouns.Distinct().Take(12));

    private void Send(ReadOnlySpan<float> samples)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        if (_normaliser is null)
        {
            _writer.Write(samples);
        }
        else
        {
            _normaliser.Add(samples);
        }
    }

    private void FollowTime(Metadata metadata, double stretch, double? seconds)
    {
        bool isCut = seconds is not null && !(seconds >= _input.Seconds);
        if (stretch == 1 && !isCut)
        {
            return;
        }

        metadata.TimeChange = new TimeChange(
            stretch, isCut ? (long)Math.Round(seconds!.Value * _input.Format.SampleRate) : long.MaxValue);
        if (metadata.TimedParts().Where(TimeChange.CanMove).Select(part => part.Noun).ToArray() is [_, ..] moved)
        {
            _options.Say(
                $"{_file.Name}: {List(moved)} {(stretch == 1 ? "end with the sound" : "move with the sound")}");
        }
    }

    private void CheckWhatIsKept(OutputKind kind, Metadata metadata)
    {
        Media? media = metadata.Media;
        MediaStream[] carried = FfmpegCommand.Carried(kind, metadata);
        bool hasPicture = Array.Exists(carried, stream => stream is { Type: "video", IsCover: false });
        if (kind.HoldsPicture && !hasPicture && media?.HasPicture == true)
        {
            throw new PadException($"{_file.Name}: the picture would not fit the new length; name a sound file");
        }

        if (kind.HoldsPicture && !hasPicture && _file.Replaces
            && Media.Probe(_file.Name, FfmpegProcess.SearchPath)?.HasPicture == true)
        {
            throw new PadException($"{_file.Name}: that would replace a video with sound alone; name another file");
        }

        // Whoever takes a video's sound into a sound file expects no more than that.
        bool hasChapters = kind.Container == Container.Other && metadata.TimeChange is null or { Factor: 1 };
        bool isNarrowed =
            kind.Container == Container.Flac && metadata.Container != Container.Mp3 && metadata.Media is null
                && _input.Encoding is SampleEncoding.Pcm32 or SampleEncoding.Float64;
        string[] losses =
        [
            .. metadata.Losses(kind.Container),
            .. (_isInPlace || kind.HoldsPicture ? media?.Streams ?? [] : []).Except(carried)
                .Where(stream => stream != media!.Taken && !stream.IsCover && !stream.IsRebuilt)
                .Select(stream => stream.Noun),
            .. metadata.TimedParts().Where(part => metadata.TimeChange is not null && !TimeChange.CanMove(part))
                .Select(part => part.IsId3 ? "the chapters" : part.Noun),
            .. media?.Chapters > 0 && !hasChapters ? ["the chapters"] : Array.Empty<string>(),
            .. isNarrowed ? ["the bits past 24"] : Array.Empty<string>(),
        ];
        if (_isInPlace && losses.Length > 0)
        {
            throw new PadException($"{_file.Name}: replacing it would lose {List(losses)}; name another file");
        }

        WarnOf(losses);
    }

    private void WarnOf(IReadOnlyCollection<string> losses)
    {
        if (losses.Count > 0)
        {
            _options.Warn($"{_file.Name}: left out: {List(losses)}");
        }
    }
}
