using System.ComponentModel;
using System.Diagnostics;

namespace PadRealtime.IO.Files;

/// <summary>A running <c>ffmpeg</c> or <c>ffprobe</c>, and what it has said.</summary>
internal sealed class FfmpegProcess : IDisposable
{
    private const int MostLines = 3;

    // Containers that hold their own sound and are known by their content. That leaves out playlists, which open
    // other files and addresses, and headerless formats, which FFmpeg would guess from the extension.
    private const string Containers =
        "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,iff,ircam,loas,matroska,mlp,mov,mp3,mpc,mpc8,"
        + "mpeg,mpegts,mxf,nistsphere,nut,ogg,oma,rm,shn,sox,tak,truehd,tta,voc,w64,wav,wv,xwma";

    private static readonly string[] SignsOfDamage =
        ["Error while decoding", "Decoding error", "Error submitting packet", "Invalid data", "partial file", "corrupt",
        "prematurely", "truncat", "CRC mismatch", "invalid as first byte"];

    private readonly Process _process;
    private readonly List<string> _lines = [];
    private volatile bool _toldOfDamage;
    private bool _isDisposed;

    /// <exception cref="InvalidDataException">It cannot be run.</exception>
    public FfmpegProcess(string program, IEnumerable<string> arguments)
    {
        // In a session of its own, it does not get the terminal's Ctrl-C, and can finish the file of a capture.
        string[] command = [program, "-v", "error", .. arguments];
        command =
            OperatingSystem.IsLinux() && File.Exists("/usr/bin/setsid") ? ["/usr/bin/setsid", .. command] : command;
        try
        {
            _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                CreateNoWindow = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidDataException($"it needs ffmpeg, but {program} cannot be run", error);
        }

        _process.ErrorDataReceived += (_, line) => Hear(line.Data?.Trim() ?? "");
        _process.BeginErrorReadLine();
    }

    public static string? SearchPath => Environment.GetEnvironmentVariable("PATH");

    public Stream Input => _process.StandardInput.BaseStream;

    public Stream Output => _process.StandardOutput.BaseStream;

    /// <summary>It skips what it cannot decode, and still exits with 0.</summary>
    public bool ToldOfDamage => _toldOfDamage;

    /// <summary>The first things that it said, on one line. They are all there after <see cref="Finish"/>.</summary>
    public string Words => string.Join("; ", _lines);

    /// <summary>Left to itself, <see cref="Process"/> would prefer an <c>ffmpeg</c> in the current folder.</summary>
    public static string? Find(string name, string? searchPath) => (searchPath ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathRooted)
        .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
        .FirstOrDefault(File.Exists);

    /// <summary>
    /// The arguments that open a user's file. "file:" keeps a name from being an option or a protocol.
    /// </summary>
    public static string[] Open(string path) =>
        ["-protocol_whitelist", "file", "-format_whitelist", Containers, "-i", "file:" + FileNode.Resolve(path)];

    /// <summary>All that a program prints; null if it fails.</summary>
    public static byte[]? Run(string program, IEnumerable<string> arguments)
    {
        using var process = new FfmpegProcess(program, arguments);
        using var output = new MemoryStream();
        process.Output.CopyTo(output);
        return process.Finish() is null ? output.ToArray() : null;
    }

    /// <summary>Waits for its end. Returns how it failed, or null.</summary>
    public string? Finish()
    {
        _process.WaitForExit();
        return _process.ExitCode == 0
            ? null
            : $"ffmpeg failed with exit code {_process.ExitCode}{(_lines.Count > 0 ? ": " : "")}{Words}";
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _process.Kill();
            _process.WaitForExit(TimeSpan.FromSeconds(2));
            Input.Dispose();
            Output.Dispose();
            _process.Dispose();
        }
    }

    private void Hear(string line)
    {
        _toldOfDamage |= Array.Exists(SignsOfDamage, sign => line.Contains(sign, StringComparison.OrdinalIgnoreCase));
        if (line.Length > 0 && _lines.Count < MostLines)
        {
            // Without the address in "[aac @ 0x55d0c8]".
            _lines.Add(line.StartsWith('[') && line.Split("] ", 2) is [_, string rest] ? rest : line);
        }
    }
}
