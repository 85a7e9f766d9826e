using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>A kind of sound file that can be written. An output's extension picks it.</summary>
/// <param name="Muxer">FFmpeg's name for its writer.</param>
/// <param name="Family">FFmpeg's name for its reader.</param>
/// <param name="Codec">The sound's, unless the source has another that fits.</param>
/// <param name="HoldsPicture">Whether it is a video's.</param>
internal sealed record OutputKind(string Muxer, string Family, string Codec, bool HoldsPicture = false)
{
    public static OutputKind Wav { get; } = new("wav", "wav", "");

    private static OutputKind Unwritable => new("", "", "");

    public Container Container => Muxer switch
    {
        "wav" => Container.Wav,
        "aiff" => Container.Aiff,
        "flac" => Container.Flac,
        "mp3" => Container.Mp3,
        _ => Container.Other,
    };

    public int MostChannels => Codec switch
    {
        "mp3" or "mp2" or "wmav2" => 2,
        "aac" or "flac" or "opus" or "vorbis" => 8,
        _ => WavWriter.MaxChannels,
    };

    /// <summary>Why it cannot be written here, or null.</summary>
    public string? Problem => Muxer == ""
        ? "pad cannot write that format; name a .wav, .flac, .aiff, .mp3, .ogg, .opus or .m4a file, or a video"
        : Container is Container.Mp3 or Container.Other
            && FfmpegProcess.Find("ffmpeg", FfmpegProcess.SearchPath) is null
        ? "that format needs ffmpeg, which is not on the PATH; install it, or name a .wav, .flac or .aiff file"
        : null;

    /// <summary>Null for a name that promises no kind of sound file, which gets WAV.</summary>
    public static OutputKind? Of(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".wav" or ".wave" or ".bwf" or ".rf64" or ".amb" => Wav,
        ".aif" or ".aiff" or ".aifc" => new("aiff", "aiff", ""),
        ".flac" => new("flac", "flac", "flac"),
        ".mp3" => new("mp3", "mp3", "mp3"),
        ".ogg" or ".oga" => new("ogg", "ogg", "vorbis"),
        ".opus" => new("opus", "ogg", "opus"),
        ".m4a" or ".m4b" => new("ipod", "mov", "aac"),
        ".aac" => new("adts", "aac", "aac"),
        ".wma" => new("asf", "asf", "wmav2"),
        ".mka" => new("matroska", "matroska", "flac"),
        ".caf" => new("caf", "caf", "pcm_s24le"),
        ".w64" => new("w64", "w64", "pcm_s24le"),
        ".au" => new("au", "au", "pcm_s24be"),
        ".wv" => new("wv", "wv", "wavpack"),
        ".mp4" or ".m4v" or ".3gp" => new("mp4", "mov", "aac", HoldsPicture: true),
        ".mov" => new("mov", "mov", "aac", HoldsPicture: true),
        ".mkv" => new("matroska", "matroska", "flac", HoldsPicture: true),
        ".webm" => new("webm", "matroska", "opus", HoldsPicture: true),
        ".avi" => new("avi", "avi", "pcm_s16le", HoldsPicture: true),
        ".wmv" or ".asf" => new("asf", "asf", "wmav2", HoldsPicture: true),
        ".flv" => new("flv", "flv", "aac", HoldsPicture: true),
        ".ts" or ".mts" or ".m2ts" => new("mpegts", "mpegts", "aac", HoldsPicture: true),
        ".ogv" => new("ogg", "ogg", "vorbis", HoldsPicture: true),
        ".ac3" or ".amr" or ".ape" or ".dsf" or ".dts" or ".mp2" or ".mpc" or ".mpg" or ".mpeg" or ".mxf"
            or ".rm" or ".spx" or ".tta" or ".vob" or ".voc" => Unwritable,
        _ => null,
    };

    /// <summary>Whether sound that came from a file of this family, in that codec, goes back in it.</summary>
    public bool KeepsCodec(string? codec) => Muxer switch
    {
        "opus" => false,
        "webm" => codec is "vorbis",
        "ipod" or "mp4" => codec is "aac" or "alac" or "ac3",

        // AVI has no way to state a codec's delay.
        _ => codec?.StartsWith("pcm_", StringComparison.Ordinal) == true || (Muxer != "avi"
            && codec is "aac" or "alac" or "flac" or "opus" or "vorbis" or "mp3" or "mp2" or "ac3" or "eac3"),
    };
}
