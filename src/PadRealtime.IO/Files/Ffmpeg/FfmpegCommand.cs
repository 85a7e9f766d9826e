using System.Text;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files.Ffmpeg;

/// <summary>
/// The arguments that turn WAV on standard input, and all else that a source holds, into a kind of file.
/// </summary>
/// <param name="kind">The output's.</param>
/// <param name="format">The sound's.</param>
/// <param name="metadata">The source's.</param>
/// <param name="scratch">A folder for what FFmpeg takes only from files.</param>
internal sealed class FfmpegCommand(OutputKind kind, StreamFormat format, Metadata metadata, string scratch)
{
    private readonly List<string> _inputs = ["-nostdin", "-y", "-f", "wav", "-ignore_length", "1", "-i", "pipe:0"];
    private readonly List<string> _options = [];
    private int _inputCount = 1;

    /// <summary>
    /// The source's streams that are in the output, in order. The one that was read gets the new sound.
    /// </summary>
    public static MediaStream[] Carried(OutputKind kind, Metadata metadata) => !IsRemuxed(kind, metadata) ? [] :
        Array.FindAll(metadata.Media!.Streams, stream => stream == metadata.Media.Taken || stream.Type switch
        {
            "video" => stream.IsCover ? kind.Family is "mov" or "asf" : kind.HoldsPicture,
            "audio" => kind.HoldsPicture || !metadata.Media.HasPicture,
            "subtitle" =>
                kind.HoldsPicture && (kind.Family == metadata.Media.Family || kind.Family is "mov" or "matroska"),
            "attachment" => kind.Muxer == "matroska",
            _ => kind.Family == metadata.Media.Family && stream["codec_tag_string"] == "gpmd",
        });

    /// <summary>Whether the output is the source's own container, rebuilt around the new sound.</summary>
    public static bool IsRemuxed(OutputKind kind, Metadata metadata) =>
        metadata is { Media.Taken: not null, TimeChange: null or { Factor: 1 } }
        && (kind.HoldsPicture || (kind.Family == metadata.Media.Family && kind.Family is "mov" or "matroska" or "asf"));

    public string[] Build(string path)
    {
        if (IsRemuxed(kind, metadata))
        {
            Remux(metadata.Media!);
        }
        else
        {
            _options.AddRange(["-map", "0:a", .. Codec(0)]);
            Describe();
        }

        if (metadata is { TimeChange: { Factor: 1, Frames: long frames }, Media: not null })
        {
            _options.AddRange(["-t", FormattableString.Invariant($"{(double)frames / format.SampleRate:F6}")]);
        }

        // Phones name their tags as domains, which MP4 keeps only in a form that has no place for a cover.
        if (kind.Family == "mov" && metadata.Tags.Exists(tag => tag.Name.StartsWith("COM.", StringComparison.Ordinal)))
        {
            _options.AddRange(["-movflags", "use_metadata_tags"]);
        }

        return [.. _inputs, .. _options, "-f", kind.Muxer, "file:" + path];
    }

    private static string Escape(string text) =>
        string.Concat(text.Select(c => c is '=' or ';' or '#' or '\\' or '\n' or '\r' ? $"\\{c}" : $"{c}"));

    private int AddInput(params string[] arguments)
    {
        _inputs.AddRange(arguments);
        return _inputCount++;
    }

    private void Remux(Media media)
    {
        int source = AddInput(FfmpegProcess.Open(media.Path));
        _options.AddRange(["-map_metadata", $"{source}", "-map_chapters", $"{source}", "-c", "copy", "-copy_unknown"]);
        foreach ((int place, MediaStream stream) in Carried(kind, metadata).Index())
        {
            _options.AddRange(
            [
                "-map", stream == media.Taken ? "0:a" : $"{source}:{stream.Index}",
                $"-map_metadata:s:{place}", $"{source}:s:{stream.Index}",
                $"-disposition:{place}", string.Join('+', stream.Dispositions.DefaultIfEmpty("0")),
                .. stream == media.Taken ? Codec(place) : [],
            ]);
            string text = kind.Family == "mov" ? "mov_text" : kind.Muxer == "webm" ? "webvtt" : "srt";
            if (stream.Type == "subtitle" && (kind.Family != media.Family || kind.Muxer == "webm"))
            {
                _options.AddRange([$"-c:{place}", text]);
            }
        }
    }

    /// <summary>Tags, pictures and chapters. An MP3 file's tag is put in front of it afterwards.</summary>
    private void Describe()
    {
        if (kind.Container == Container.Mp3)
        {
            _options.AddRange(["-id3v2_version", "0"]);
            return;
        }

        IEnumerable<Tag> covers = metadata.Pictures.Take(kind.Family == "ogg" ? 1 : 0)
            .Select(picture => new Tag(VorbisComments.PictureTag, Convert.ToBase64String(picture.ToFlac())));
        IEnumerable<string> lines = metadata.Tags.Concat(covers).GroupBy(tag => tag.Name).Select(same =>
            $"{Escape(kind.Family == "ogg" ? same.Key : Media.FfmpegName(same.First()))}="
            + Escape(string.Join(';', same.Select(tag => tag.Value))));
        int tags = AddInput(
            "-f", "ffmetadata", "-i", Save(Encoding.UTF8.GetBytes($";FFMETADATA1\n{string.Join('\n', lines)}\n")));
        int chapters = metadata is { Media.Chapters: > 0, TimeChange: null or { Factor: 1 } }
            ? AddInput(FfmpegProcess.Open(metadata.Media.Path))
            : -1;
        _options.AddRange(["-map_metadata", $"{tags}", "-map_chapters", $"{chapters}"]);
        foreach (Picture picture in kind.Muxer is "ipod" or "mp4" ? metadata.Pictures : [])
        {
            int cover =
                AddInput("-f", picture.Image is [0x89, ..] ? "png_pipe" : "jpeg_pipe", "-i", Save(picture.Image));
            _options.AddRange(["-map", $"{cover}:0", "-c:v", "copy", "-disposition:v", "attached_pic"]);
        }
    }

    private string Save(byte[] bytes)
    {
        string path = Path.Join(scratch, $"{_inputCount}");
        File.WriteAllBytes(path, bytes);
        return "file:" + path;
    }

    /// <summary>A file of the source's kind keeps its codec, at no lower a bit rate.</summary>
    private string[] Codec(int place)
    {
        MediaStream? old =
            metadata.Media is { } media && media.Family == kind.Family && kind.KeepsCodec(media.Taken?.Codec)
                ? media.Taken
                : null;
        string codec = old?.Codec ?? kind.Codec;
        string[] BitRate(int usual, int most) =>
            [$"-b:{place}", $"{(int)Math.Min(Math.Max(usual * format.Channels, old?.Number("bit_rate") ?? 0), most)}"];
        string[] settings = codec switch
        {
            "aac" => ["aac", .. BitRate(96_000, 6 * format.SampleRate * format.Channels)],
            "mp3" => ["libmp3lame", $"-q:{place}", "1"],
            "opus" => ["libopus", .. BitRate(80_000, 256_000 * format.Channels)],
            "vorbis" => ["libvorbis", $"-q:{place}", "6"],
            "ac3" or "eac3" or "mp2" => [codec, .. BitRate(96_000, codec == "mp2" ? 384_000 : 640_000)],
            "wmav2" => [codec, .. BitRate(96_000, 320_000)],
            "alac" or "flac" when old?["sample_fmt"] is "s16" or "s16p" =>
                [codec, $"-sample_fmt:{place}", old["sample_fmt"]],
            _ => [codec],
        };
        return [$"-c:{place}", .. settings];
    }
}
