using PadRealtime.Chains.Setups;
using PadRealtime.Host.Options;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Storage;

namespace PadRealtime.Host.Studio.Models;

/// <summary>
/// A file that a page has sent. It waits in a private temporary folder, under a name of ours; the name that it came
/// with is only ever shown.
/// </summary>
internal sealed class Upload : IDisposable
{
    public const long MostBytes = 512L << 20;

    /// <summary>A small file can hold hours of silence, so what it decodes to has a limit too.</summary>
    private const long MostSamples = 180_000_000;

    private const int LongestName = 120, PieceFrames = 8192;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pad-studio-");
    private string? _text;
    private bool _isKept;

    private Upload(string name) => Name = name.Length == 0 ? "the file" : Wording.Shorten(name, LongestName);

    public string Name { get; }

    private string Path => System.IO.Path.Join(_folder.FullName, "upload");

    public static async Task<Upload> Receive(Stream body, string name, CancellationToken cancellation)
    {
        var upload = new Upload(name);
        try
        {
            await using FileStream file = File.Create(upload.Path);
            await body.CopyToAsync(file, cancellation);
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>What kind of model or set-up it says that it is; null if it does not start as JSON does.</summary>
    public string? Format()
    {
        byte[] start = new byte[4096];
        using FileStream file = File.OpenRead(Path);
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return StoredText.Decode(start, length).TrimStart() is ['{' or '/', ..]
            ? Named(() => JsonField.FormatOf(Text(), SetupJson.MostCharacters))
            : null;
    }

    public string Text() => _text ??= Named(() =>
        TextFile.Read(Path, (int)Math.Min(new FileInfo(Path).Length, SetupJson.MostCharacters), "model or set-up"));

    /// <param name="seconds">How much of its start to decode.</param>
    /// <param name="warn">Is told of damage.</param>
    /// <param name="job">Stops the work, and follows it if all of the sound is wanted.</param>
    public Recording Sound(double seconds, Action<string> warn, Job job) => Named(() =>
    {
        using IAudioSource source = AudioInput.Open(Path, damage => warn(Renamed(damage))).Source!;
        var recording = new Recording(Name, source.Format);
        try
        {
            Require(source.Format.Problem);
            int channels = source.Format.Channels;
            float[] piece = new float[PieceFrames * channels];
            while (recording.Seconds <= seconds && source.Read(piece) is > 0 and int frames)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                job.Report(double.IsFinite(seconds) ? 0 : recording.Frames / (1.0 + source.Frames) ?? 0);
                recording.Append(piece.AsSpan(0, frames * channels));
                Require(recording.Frames * channels <= MostSamples ? null : "the studio takes at most "
                    + $"{Wording.Duration((double)MostSamples / channels / source.Format.SampleRate)} at "
                    + $"{Wording.Format(source.Format)}; `pad run --setup` takes any length");
            }

            Require(recording.Frames > 0 ? null : "there is no sound in it");
            return recording;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    });

    /// <summary>Decodes all of it, and hands the file over too.</summary>
    public SoundFile Keep(Action<string> warn, Job job)
    {
        var file = new SoundFile(Sound(double.PositiveInfinity, warn, job), Path);
        _isKept = true;
        return file;
    }

    /// <summary>Runs a reader or a learner, and reports its refusal under the file's name.</summary>
    public T Named<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (PadException error)
        {
            throw new PadException(Renamed(error.Message), error);
        }
        catch (Exception error) when (error is FormatException or InvalidDataException)
        {
            throw new PadException($"{Name}: {error.Message}", error);
        }
    }

    public void Dispose()
    {
        if (!_isKept)
        {
            _folder.Delete(recursive: true);
        }
    }

    private static void Require(string? problem)
    {
        if (problem is not null)
        {
            throw new InvalidDataException(problem);
        }
    }

    private string Renamed(string message) => message.Replace(Path, Name, StringComparison.Ordinal);
}
