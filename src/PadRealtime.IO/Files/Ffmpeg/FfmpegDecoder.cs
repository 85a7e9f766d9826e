using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files.Ffmpeg;

/// <summary>Any other format, piped as float WAV from an <c>ffmpeg</c> process.</summary>
internal sealed class FfmpegDecoder : Decoder
{
    /// <summary>Time stamps jitter by a packet's length. A longer jump is a gap, and is filled with silence.</summary>
    private const string KeepTime = "aresample=async=1:min_hard_comp=0.03";

    private readonly FfmpegProcess _ffmpeg;
    private readonly PcmDecoder _samples;

    private FfmpegDecoder(string program, string path, int track, ForeignFormatException foreign, Metadata metadata)
    {
        // A video's sound starts when its picture does. Ogg's time starts again in each link of a chain.
        string[] timing = metadata.Media switch
        {
            { HasPicture: true } => ["-af", $"{KeepTime}:first_pts=0"],
            { Family: "matroska" or "mov" } => ["-af", KeepTime],
            _ => [],
        };
        _ffmpeg = new FfmpegProcess(program,
        [
            "-nostdin", .. FfmpegProcess.Open(path), "-map", $"0:a:{track}", .. timing, "-map_metadata", "-1",
            "-c:a", "pcm_f32le", "-f", "wav", "pipe:1",
        ]);
        try
        {
            (var output, var decoded) = (new ByteReader(_ffmpeg.Output), new Metadata());
            _samples = output.Peek(1).IsEmpty ? throw NoSound(foreign) : WavParser.Open(output, decoded);
            metadata.ChannelMask ??= decoded.ChannelMask;
        }
        catch
        {
            Dispose();
            throw;
        }

        (Format, Encoding, Damage) = (_samples.Format, SampleEncoding.Float32, foreign.IsTruncated ? Truncated : null);
        Frames = metadata.Media?.Taken?.Number("duration") is > 0 and double seconds
            ? (long)(seconds * Format.SampleRate)
            : null;
    }

    /// <param name="path">The file.</param>
    /// <param name="track">Which sound track, from 1; null for the first, and a word if there are more.</param>
    /// <param name="foreign">Why no built-in decoder reads it.</param>
    /// <param name="metadata">Receives what else it holds.</param>
    /// <param name="searchPath">The folders to look for FFmpeg in.</param>
    public static Decoder Open(
        string path, int? track, ForeignFormatException foreign, Metadata metadata, string? searchPath)
    {
        string program = FfmpegProcess.Find("ffmpeg", searchPath) ?? throw new InvalidDataException(
            foreign.Format is { } format
                ? $"{format} needs ffmpeg, which is not on the PATH; install it, or convert the file to WAV or FLAC"
                : "not WAV, AIFF, FLAC, MP3 or Ogg Vorbis; if it is sound, install ffmpeg or convert the file to WAV");
        if ((metadata.Media = Media.Probe(path, searchPath)) is not { Tracks: [_, ..] tracks } media)
        {
            metadata.NoteUnread("whatever else it holds, which cannot be seen without ffprobe");
            return new FfmpegDecoder(program, path, (track ?? 1) - 1, foreign, metadata);
        }

        media.Taken = tracks.ElementAtOrDefault((track ?? 1) - 1)
            ?? throw new InvalidDataException($"there is no sound track {track}, only {tracks.Length}");
        foreach (Tag tag in metadata.Container == Container.Other ? media.Tags : [])
        {
            metadata.AddTag(tag.Name, tag.Value);
        }

        return new FfmpegDecoder(program, path, (track ?? 1) - 1, foreign, metadata)
        {
            Remark = track is not null || tracks.Length == 1
                ? null
                : $"took the first of its sound tracks, {string.Join(", ", tracks.Select(Describe))}; "
                    + "--audio-track chooses",
        };
    }

    public override int Read(Span<float> samples)
    {
        int frames = _samples.Read(samples);
        if (frames == 0)
        {
            string words = _ffmpeg.Finish() is { } failure ? throw new IOException(failure) : _ffmpeg.Words;
            Damage ??= _ffmpeg.ToldOfDamage ? $"{Corrupt} (ffmpeg: {words})" : _samples.Damage;
            Remark = Damage is null && words.Length > 0 ? $"ffmpeg says: {words}" : null;
        }

        return frames;
    }

    public override void Dispose()
    {
        _ffmpeg.Dispose();
        base.Dispose();
    }

    private static string Describe(MediaStream track, int index)
    {
        IEnumerable<string> names = track.Tags.Where(tag => tag is { Name: "TITLE" or "LANGUAGE", Value: not "und" })
            .Select(tag => tag.Value);
        return $"{index + 1} ({string.Join(", ", names.Append(track.Codec))})";
    }

    private InvalidDataException NoSound(ForeignFormatException foreign) => new(foreign.Format is { } format
        ? $"it looks like {format}, but ffmpeg found no sound that it could decode "
            + $"({_ffmpeg.Finish() ?? _ffmpeg.Words})"
        : "not a sound file in any known format");
}
