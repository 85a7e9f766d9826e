using System.Globalization;
using System.Text.Json;

namespace PadRealtime.IO.Files.Tags;

/// <summary>One stream of a file, as <c>ffprobe</c> describes it.</summary>
internal sealed class MediaStream(JsonElement json)
{
    public int Index => json.GetProperty("index").GetInt32();

    public string Type => this["codec_type"];

    public string Codec => this["codec_name"];

    public bool IsCover => Dispositions.Contains("attached_pic");

    /// <summary>A time code or chapter titles, which a new file gets from the tags and the chapters.</summary>
    public bool IsRebuilt => Type == "data" && this["codec_tag_string"] is "tmcd" or "text";

    public IEnumerable<string> Dispositions => Media.Members(json, "disposition")
        .Where(flag => flag.Value.ToString() == "1").Select(flag => flag.Name);

    public IEnumerable<Tag> Tags => Media.TagsOf(json);

    /// <summary>What messages call it.</summary>
    public string Noun => Type switch
    {
        "video" => IsCover ? "the cover art" : "the picture",
        "audio" => "the other sound tracks",
        "subtitle" => "the subtitles",
        "attachment" => "the attachments",
        _ => $"the {this["codec_tag_string"]} data stream",
    };

    public string this[string field] => json.TryGetProperty(field, out JsonElement value) ? value.ToString() : "";

    public double Number(string field) =>
        double.TryParse(this[field], CultureInfo.InvariantCulture, out double number) ? number : 0;
}

/// <summary>What <c>ffprobe</c> finds in a file.</summary>
internal sealed class Media
{
    private static readonly (string Ffmpeg, string Vorbis)[] Renamed =
        [("TRACK", "TRACKNUMBER"), ("DISC", "DISCNUMBER"), ("ALBUM_ARTIST", "ALBUMARTIST")];

    private readonly JsonElement _root;
    private readonly string? _searchPath;

    private Media(string path, JsonElement root, string? searchPath)
    {
        (Path, _root, _searchPath) = (path, root, searchPath);
        Streams = [.. root.GetProperty("streams").EnumerateArray().Select(stream => new MediaStream(stream))];
        Tracks = Array.FindAll(Streams, stream => stream.Type == "audio");
    }

    public string Path { get; }

    public MediaStream[] Streams { get; }

    public MediaStream[] Tracks { get; }

    /// <summary>The sound track that is read.</summary>
    public MediaStream? Taken { get; set; }

    /// <summary>The first of the names of FFmpeg's reader for it, such as <c>mov</c>.</summary>
    public string Family => _root.GetProperty("format").GetProperty("format_name").ToString().Split(',')[0];

    public bool HasPicture => Array.Exists(Streams, stream => stream is { Type: "video", IsCover: false });

    public int Chapters => _root.TryGetProperty("chapters", out JsonElement chapters) ? chapters.GetArrayLength() : 0;

    /// <summary>Ogg keeps a file's tags with its stream.</summary>
    public IEnumerable<Tag> Tags =>
        TagsOf(_root.GetProperty("format")).Concat(Family == "ogg" ? (Taken ?? Streams[0]).Tags : []);

    /// <summary>Null without <c>ffprobe</c>, or if it cannot read the file.</summary>
    public static Media? Probe(string path, string? searchPath)
    {
        string[] arguments =
            ["-of", "json", "-show_format", "-show_streams", "-show_chapters", .. FfmpegProcess.Open(path)];
        return FfmpegProcess.Find("ffprobe", searchPath) is { } program
            && FfmpegProcess.Run(program, arguments) is [(byte)'{', ..] json
            && JsonElement.Parse(System.Text.Encoding.UTF8.GetString(json)) is var root
            && root.TryGetProperty("format", out _) && root.GetProperty("streams").GetArrayLength() > 0
            ? new Media(path, root, searchPath)
            : null;
    }

    public static string FfmpegName(Tag tag) =>
        (Array.Find(Renamed, name => name.Vorbis == tag.Name).Ffmpeg ?? tag.Name).ToLowerInvariant();

    public static IEnumerable<JsonProperty> Members(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement child) ? child.EnumerateObject() : Array.Empty<JsonProperty>();

    /// <summary>Without those that describe the old encoding.</summary>
    public static IEnumerable<Tag> TagsOf(JsonElement parent) => Members(parent, "tags")
        .Select(tag => (Name: tag.Name.ToUpperInvariant(), Value: tag.Value.ToString()))
        .Where(
            tag => tag.Name is not ("ENCODER" or "MAJOR_BRAND" or "MINOR_VERSION" or "COMPATIBLE_BRANDS" or "SOFTWARE"
            or "DURATION" or "HANDLER_NAME" or "VENDOR_ID" or "ITUNSMPB" or "ITUNNORM" or "ENCODING PARAMS"))
        .Select(tag => new Tag(Array.Find(Renamed, name => name.Ffmpeg == tag.Name).Vorbis ?? tag.Name, tag.Value));

    public List<Picture> ReadPictures()
    {
        const int FrontCover = 3;
        byte[]? Extract(MediaStream stream) => FfmpegProcess.Run(
            FfmpegProcess.Find("ffmpeg", _searchPath)!,
            ["-nostdin", .. FfmpegProcess.Open(Path), "-map", $"0:{stream.Index}", "-c", "copy", "-f", "rawvideo",
                "-"]);
        return
        [
            .. Streams.Where(stream => stream.IsCover).Select(Extract).OfType<byte[]>()
                .Select(image => new Picture(FrontCover, image is [0x89, ..] ? "image/png" : "image/jpeg", "", image)),
        ];
    }
}
