using System.ComponentModel;
using System.Diagnostics;

namespace PadRealtime.IO.Files;

/// <summary>Any other format, piped as float WAV from an <c>ffmpeg</c> process.</summary>
internal sealed class FfmpegDecoder : Decoder
{
    // Containers that hold their own sound and are known by their content. That leaves out playlists, which open
    // other files and addresses, and headerless formats, which FFmpeg would guess from the extension.
    private const string Containers =
        "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,iff,ircam,loas,matroska,mlp,mov,mp3,mpc,mpc8,"
        + "mpeg,mpegts,mxf,nistsphere,nut,ogg,oma,rm,shn,sox,tak,truehd,tta,voc,w64,wav,wv,xwma";

    private readonly Process _process;
    private readonly PcmDecoder _samples;
    private volatile bool _hasComplained;
    private bool _isDisposed;

    private FfmpegDecoder(string program, string path, ForeignFormatException foreign)
    {
        // "file:" keeps any name from being taken for an option or a protocol.
        string[] arguments =
        [
            "-nostdin", "-v", "error", "-protocol_whitelist", "file", "-format_whitelist", Containers,
            "-i", "file:" + FileNode.Resolve(path), "-map", "0:a:0", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1",
        ];
        _process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        })!;
        try
        {
            _process.ErrorDataReceived += (_, line) => _hasComplained |= !string.IsNullOrEmpty(line.Data);
            _process.BeginErrorReadLine();
            var output = new ByteReader(_process.StandardOutput.BaseStream);
            _samples = output.Peek(1).IsEmpty
                ? throw new InvalidDataException(foreign.Format is { } format
                    ? $"it looks like {format}, but ffmpeg found no sound that it could decode"
                    : "not a sound file in any known format")
                : WavParser.Open(output);
        }
        catch
        {
            Dispose();
            throw;
        }

        (Format, Encoding, Damage) = (_samples.Format, SampleEncoding.Float32, foreign.IsTruncated ? Truncated : null);
    }

    public static Decoder Open(string path, ForeignFormatException foreign, string? searchPath)
    {
        string program = Find(searchPath) ?? throw new InvalidDataException(foreign.Format is { } format
            ? $"{format} needs ffmpeg, which is not on the PATH; install it, or convert the file to WAV or FLAC"
            : "not WAV, AIFF, FLAC, MP3 or Ogg Vorbis; if it is sound, install ffmpeg or convert the file to WAV");
        try
        {
            return new FfmpegDecoder(program, path, foreign);
        }
        catch (Win32Exception error)
        {
            throw new InvalidDataException($"it needs ffmpeg, but {program} cannot be run", error);
        }
    }

    public override int Read(Span<float> samples)
    {
        int frames = _samples.Read(samples);
        if (frames == 0)
        {
            _process.WaitForExit();
            Damage ??= _hasComplained || _process.ExitCode != 0 ? Corrupt : null;
        }

        return frames;
    }

    public override void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _process.Kill();
            _process.WaitForExit();
            _process.StandardInput.Dispose();
            _process.StandardOutput.Dispose();
            _process.Dispose();
        }

        base.Dispose();
    }

    /// <summary>Left to itself, <see cref="Process"/> would prefer an <c>ffmpeg</c> in the current folder.</summary>
    private static string? Find(string? searchPath) =>
        (searchPath ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg"))
            .FirstOrDefault(File.Exists);
}
