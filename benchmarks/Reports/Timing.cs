using System.Diagnostics;
using System.Globalization;
using PadRealtime.Engine;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The two ways that speed is measured: block by block in this process, and as a whole command.</summary>
internal static class Timing
{
    public const int Rate = 48_000, Block = 64;

    /// <summary>The <c>pad</c> that was built with the benchmarks, unless PAD names another.</summary>
    public static string Pad { get; } =
        Environment.GetEnvironmentVariable("PAD") ?? Path.Combine(AppContext.BaseDirectory, "pad");

    public static string[] BlockColumns => ["Times real time", "Median block", "99.9th percentile"];

    /// <summary>A buzz that swells and fades at the pace of syllables, in steady noise.</summary>
    public static float[] Voice(int length) =>
        Envelope(length, 3000, seed: 1).Times(Buzz(length, 130, Rate)).Plus(White(length, seed: 2, rms: 0.003));

    /// <summary>Speed, and block times as shares of the block's duration: the best of three passes.</summary>
    public static string[] InBlocks(Processor processor, float[] input, Action? betweenBlocks = null, int channels = 1)
    {
        processor.Prepare(new StreamFormat(Rate, channels));
        double[] shares = new double[input.Length / Block / channels];
        float[] block = new float[Block * channels];
        (double Mean, double Median, double Tail) best = (double.MaxValue, 0, 0);
        for (int pass = 0; pass < 3; pass++)
        {
            for (int i = 0; i < shares.Length; i++)
            {
                input.AsSpan(i * block.Length, block.Length).CopyTo(block);
                long start = Stopwatch.GetTimestamp();
                processor.Process(block);
                shares[i] = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency * Rate / Block;
                betweenBlocks?.Invoke();
            }

            Array.Sort(shares);
            if (shares.Average() < best.Mean)
            {
                best = (shares.Average(), shares[shares.Length / 2], shares[(int)(shares.Length * 0.999)]);
            }
        }

        return [$"{1 / best.Mean:F0}", $"{100 * best.Median:F2}%", $"{100 * best.Tail:F1}%"];
    }

    /// <summary>A command's CPU seconds and peak memory in MB, from GNU time: the best of three runs.</summary>
    public static (double Seconds, double Megabytes) Command(params string[] words) => Enumerable.Range(0, 3).Min(_ =>
    {
        var start =
            new ProcessStartInfo("/usr/bin/time", ["-f", "%U %S %M", .. words]) { RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        string messages = process.StandardError.ReadToEnd().Trim();
        process.WaitForExit();
        double[] figures = process.ExitCode == 0
            ? [.. messages.Split('\n')[^1].Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))]
            : throw new InvalidOperationException($"{words[0]} failed: {messages}");
        return (figures[0] + figures[1], figures[2] / 1024);
    });

    /// <summary>A command line's words. IN is a folder's <c>in.wav</c>, and each OUT goes beside it.</summary>
    public static string[] Words(string line, string folder) => [.. line.Split(' ').SelectMany(word => word switch
    {
        "pad" => [Pad],
        "ffmpeg" => ["ffmpeg", "-nostdin", "-y", "-v", "error"],
        "IN" => [Path.Combine(folder, "in.wav")],
        ['O', 'U', 'T', '.', ..] => [Path.Combine(folder, word)],
        _ => (string[])[word],
    })];

    /// <summary>Prints the cost of each command line on five minutes of sound, which stands where IN does.</summary>
    public static void PrintCommands(float[] sound, params string[] lines)
    {
        const int Seconds = 300;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pad-benchmark-");
        try
        {
            string input = Path.Combine(folder.FullName, "in.wav");
            Recording.Save(input, Make(Seconds * Rate, i => sound[i % sound.Length]), Rate);
            Table.Start("Whole commands on five minutes of 48 kHz sound", "Command", "CPU seconds", "Peak memory");
            foreach (string line in lines)
            {
                (double seconds, double megabytes) = Command(Words(line, folder.FullName));
                Table.Row($"`{line}`", $"{seconds:F2}", $"{megabytes:F0} MB");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
