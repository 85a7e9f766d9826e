using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Files.Ffmpeg;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// Processed sound on its way to a file, with all else that its input held. An input is replaced only by a complete
/// result that holds all of that; any other result goes beside it.
/// </summary>
internal sealed class SoundOutput : IAudioSink
{
    private readonly Input _input;
    private readonly OutputFile _file;
    private readonly SoundWriter _writer;
    private readonly Normaliser? _normaliser;
    private readonly Screen _screen;
    private readonly CancellationToken _interruption;
    private readonly bool _isInPlace, _hasTimeLimit;
    private string? _diversion;

    /// <summary>Takes the file over, even when this fails.</summary>
    public SoundOutput(
        Input input, OutputFile file, StreamSettings settings, Screen screen, CancellationToken interruption)
    {
        (_input, _file, _screen, _interruption, _hasTimeLimit) =
            (input, file, screen, interruption, settings.Seconds > 0);
        _isInPlace = input.Path is { } path && file.Replaces && OutputFile.IsSameFile(path, file.Name);
        (SoundSettings sound, Metadata metadata) = (settings.Sound, input.Metadata ?? new());
        OutputKind kind = OutputKind.Of(file.Name) ?? OutputKind.Wav;
        try
        {
            FollowTime(metadata, sound.Stretch, settings.Seconds);
            CheckWhatIsKept(kind, metadata);
            metadata.Tags.RemoveAll(tag => sound.Loudness is not null && Normaliser.Outdates(tag));

            // Lossy encoders take floats, so the input need not be searched for its width.
            bool isFloat = sound.IsFloat || kind.Container is Container.Mp3 or Container.Other;
            _writer = SoundWriter.For(file, input.Format, isFloat ? SampleEncoding.Float32 : input.Encoding, metadata);
            if (sound is { IsExact: true, IsFloat: false, Loudness: null } && _writer is PcmWriter pcm)
            {
                pcm.Originals = input.Wide?.Claim();
            }

            _normaliser = sound.Loudness is { } target ? new Normaliser(input, target, kind) : null;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        if (_normaliser is null)
        {
            _writer.Write(samples);
        }
        else
        {
            _normaliser.Add(samples);
        }
    }

    public void Complete()
    {
        _normaliser?.WriteTo(_writer, _input.IsCapture ? default : _interruption);
        _writer.Close();
        bool isPartial = _input.IsDamaged || (_input.IsStream && (_interruption.IsCancellationRequested
            || (!_input.HasEnded && (!_hasTimeLimit || _input.Seconds is not null))));
        if (isPartial && _file.Replaces && (_isInPlace || _input.IsStream))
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
    public void Report(string clippingAdvice)
    {
        _screen.WarnOf(_writer.ClippedSamples, "sample", $"clipped at full scale in {_file.Name}; {clippingAdvice}");
        if (_normaliser is not null)
        {
            _screen.Say($"{_file.Name}: {_normaliser.Summary}");
        }

        if (_diversion is not null)
        {
            throw new PadException($"{_file.Name} is left as it was: {_diversion}");
        }

        WarnOf(_writer.Losses);
    }

    public void Dispose()
    {
        _normaliser?.Dispose();
        _writer.Dispose();
    }

    private static string List(IEnumerable<string> nouns) => string.Join(", ", nouns.Distinct().Take(12));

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
            _screen.Say($"{_file.Name}: {List(moved)} {(stretch == 1 ? "end with the sound" : "move with the sound")}");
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
            kind.Container == Container.Flac && metadata.Container != Container.Mp3 && _input.Metadata?.Media is null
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
            _screen.Warn($"{_file.Name}: left out: {List(losses)}");
        }
    }
}
