using System.Diagnostics;
using System.Globalization;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>A temporary folder where command lines run. IN is a given sound, and each OUT goes beside it.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pad-benchmark-");

    public Workbench(float[] sound, int rate, SampleEncoding encoding = SampleEncoding.Float32)
    {
        using var writer = WavWriter.Create(PathOf("in.wav"), new(rate, 1), encoding);
        writer.Write(sound);
        writer.Complete();
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Run(string line) => Run(Words(line));

    /// <summary>Runs a command line, and returns the sound in its OUT.wav.</summary>
    public float[] Render(string line)
    {
        Run(line);
        return Recording.Load(PathOf("OUT.wav")).Samples;
    }

    /// <summary>
    /// A command's CPU seconds and peak memory in MB: the best of three trials. GNU time counts in hundredths, so a
    /// quick command needs <paramref name="repeats"/> in each.
    /// </summary>
    public (double Seconds, double Megabytes) Cost(string line, int repeats = 1) => Enumerable.Range(0, 3).Min(_ =>
    {
        string script = string.Join(" && ", Enumerable.Repeat("\"$@\"", repeats));
        string report = Run(["/usr/bin/time", "-f", "%U %S %M", "sh", "-c", script, "sh", .. Words(line)])
            .Split('\n')[^1];
        double[] figures = [.. report.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return ((figures[0] + figures[1]) / repeats, figures[2] / 1024);
    });

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Returns what the command said on standard error.</summary>
    private static string Run(string[] words)
    {
        using var process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardError = true })!;
        string messages = process.StandardError.ReadToEnd().Trim();
        process.WaitForExit();
        return process.ExitCode == 0
            ? messages
            : throw new InvalidOperationException($"{string.Join(' ', words)} failed: {messages}");
    }

    private string[] Words(string line) => [.. line.Split(' ').SelectMany(word => word switch
    {
        "pad" => [Timing.Pad],
        "ffmpeg" => ["ffmpeg", "-nostdin", "-y", "-v", "error"],
        "IN" => [PathOf("in.wav")],
        ['O', 'U', 'T', '.', ..] => [PathOf(word)],
        _ => (string[])[word],
    })];
}
