using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using PadRealtime.Benchmarks.Reports;

namespace PadRealtime.Training.Speech;

/// <summary>
/// A folder of recordings, in speech/, noise/, music/, wildlife/ and rooms/, split into two parts that share no talker
/// and no recording. Whatever is under a folder named BY-SA is held out, as its licence would bind the weights.
/// </summary>
/// <param name="folder">The recordings.</param>
/// <param name="work">Where decoded copies are kept for the next run.</param>
internal sealed partial class Corpus(string folder, string work)
{
    public const int Rate = 48_000;

    private const int HeldOutOneIn = 12;

    private static readonly string[] Extensions = [".wav", ".flac", ".opus", ".ogg", ".mp3"];

    public Sounds Training => field ??= Load(isHeldOut: false);

    public Sounds HeldOut => field ??= Load(isHeldOut: true);

    /// <summary>A file's name without its take: the talker, or the recording that it was cut from.</summary>
    public static string Origin(string name) => Take().Replace(Path.ChangeExtension(name, null), "");

    private static bool IsHeldOut(string name) =>
        name.Contains("BY-SA", StringComparison.Ordinal) || name.Contains("vocadito", StringComparison.Ordinal)
        || SHA256.HashData(Encoding.UTF8.GetBytes(Origin(name)))[0] % HeldOutOneIn == 0;

    private static short[] Decode(string path, string copy)
    {
        if (File.Exists(copy))
        {
            return MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(copy).AsSpan()).ToArray();
        }

        var recording = Recording.Load(path);
        float[] sound = Recording.Resample(recording.Samples, recording.Rate, Rate);
        float scale = short.MaxValue / Math.Max(sound.Max(Math.Abs), 1e-9f);
        short[] samples = Array.ConvertAll(sound, x => (short)MathF.Round(x * scale));
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.WriteAllBytes(copy + ".part", MemoryMarshal.AsBytes(samples.AsSpan()));
        File.Move(copy + ".part", copy);
        return samples;
    }

    [GeneratedRegex(@"(_\d\d|-[A-Z])$")]
    private static partial Regex Take();

    private Sounds Load(bool isHeldOut) => new(
    [
        .. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Where(path => Extensions.Contains(Path.GetExtension(path)))
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(name => IsHeldOut(name) == isHeldOut)
            .Order(StringComparer.Ordinal).AsParallel().AsOrdered()
            .Select(name => new Clip(name, Decode(Path.Combine(folder, name), Path.Combine(work, "decoded", name))))
            .Select(clip => clip.Name.StartsWith("speech/", StringComparison.Ordinal) ? clip.Trimmed() : clip)
            .Where(clip => clip.Samples.Length > Rate / 50),
    ]);
}
