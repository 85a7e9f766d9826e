using System.Text.Json;
using PadRealtime.IO;
using static PadRealtime.Benchmarks.Reports.Timing;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The three jobs as whole commands, beside FFmpeg and beside the work that they cannot avoid.</summary>
internal static class CommandSpeed
{
    private const int Seconds = 300;
    private const string Denoise = "denoise IN -o OUT.wav", Afftdn = "ffmpeg -i IN -af afftdn=tn=1 OUT.wav";
    private const string Astats = "ffmpeg -i IN -af asetnsamples=480,astats=metadata=1:reset=1"
        + ":measure_perchannel=RMS_level:measure_overall=none -f null -";

    private static readonly Job[] Jobs =
    [
        new("track IN -o OUT.csv"),
        new("track IN -o OUT.csv --method gppad"),
        new("track IN -o OUT.csv --bands 32 --rate 10"),
        new("track IN -o OUT.csv --bands 32 --rate 10 --method gppad"),
        new(Denoise, SampleEncoding.Pcm16, Floors.Denoising),
        new($"{Denoise} --keep speech", SampleEncoding.Pcm16, Floors.KeepingSpeech),
        new($"texture play rain -o OUT.wav --seconds {Seconds} --channels 1", SampleEncoding.Pcm24, Floors.Carriers),
        new("resynth IN -o OUT.wav", SampleEncoding.Pcm16, Floors.Resynthesis),
    ];

    public static void Print()
    {
        float[] voice = Voice(30 * Rate);
        PrintStartUp(voice[..(Rate / 10)]);
        PrintThroughput(Make(Seconds * Rate, i => voice[i % voice.Length]));
    }

    private static void PrintStartUp(float[] sound)
    {
        using var bench = new Workbench(sound, Rate, SampleEncoding.Pcm16);
        string[] lines = [Afftdn, "pad track IN -o OUT.csv", $"pad {Denoise}", $"env PAD_MANAGED=1 pad {Denoise}"];
        double[] costs = [.. lines.Select(line => bench.Cost(line, repeats: 20).Seconds)];
        Table.Start("A tenth of a second of sound", "Command", "CPU milliseconds", "Share of FFmpeg's");
        foreach ((string line, double cost) in lines.Zip(costs))
        {
            Table.Row($"`{line}`", $"{1000 * cost:F0}", $"{cost / costs[0]:F2}");
        }
    }

    private static void PrintThroughput(float[] sound)
    {
        using var bench = new Workbench(sound, Rate, SampleEncoding.Pcm16);
        Table.Start(
            "Five minutes of 16-bit sound at 48 kHz",
            "Command", "CPU seconds", "Share of `afftdn`'s", "Files", "FFTs", "Times both", "99.9th block", "Memory");
        (double peer, double peerMemory) = bench.Cost(Afftdn);
        Table.Row($"`{Afftdn}`", $"{peer:F2}", "1", "", "", "", "", $"{peerMemory:F0} MB");
        (double meter, double meterMemory) = bench.Cost(Astats);
        Table.Row("FFmpeg's `astats`", $"{meter:F2}", $"{meter / peer:F2}", "", "", "", "", $"{meterMemory:F0} MB");
        double reading = Floors.Reading(bench.PathOf("in.wav"));
        foreach (Job job in Jobs)
        {
            (double cost, double memory) = bench.Cost($"pad {job.Line}");
            double files = (job.Line.Contains(" IN ", StringComparison.Ordinal) ? reading : 0)
                + (job.Output is { } encoding ? Floors.Writing(bench.PathOf("floor.wav"), sound, encoding) : 0);
            double transforms = job.Transforms?.Invoke(sound.Length) ?? 0;
            Table.Row(
                $"`pad {job.Line}`",
                $"{cost:F2}",
                $"{cost / peer:F2}",
                $"{files:F3}",
                job.Transforms is null ? "none" : $"{transforms:F3}",
                $"{cost / (files + transforms):F0}",
                $"{100 * SlowBlock(bench, job.Line):F1}%",
                $"{memory:F0} MB");
        }
    }

    /// <summary>The 99.9th percentile of the command's own block times, as a share of a block.</summary>
    private static double SlowBlock(Workbench bench, string line)
    {
        bench.Run($"pad {line} --block {Block} --stats OUT.json");
        using var statistics = JsonDocument.Parse(File.ReadAllText(bench.PathOf("OUT.json")));
        return statistics.RootElement.GetProperty("block_p999_us").GetDouble() * 1e-6 * Rate / Block;
    }

    /// <param name="Line">What follows <c>pad</c>.</param>
    /// <param name="Output">The encoding of the sound that it writes, if any.</param>
    /// <param name="Transforms">The CPU seconds of its FFTs for a number of frames.</param>
    private sealed record Job(string Line, SampleEncoding? Output = null, Func<int, double>? Transforms = null);
}
