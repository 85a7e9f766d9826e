using System.Diagnostics;
using PadRealtime.Engine;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The ways that speed is measured: block by block, by CPU time, and as a whole command.</summary>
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

    /// <summary>Times real time by CPU time, for a source of sound: the best of three passes.</summary>
    public static string SourceSpeed(Processor processor, int seconds, Action? betweenBlocks = null)
    {
        processor.Prepare(new StreamFormat(Rate, 1));
        float[] block = new float[Block];
        void Play()
        {
            for (int i = 0; i < seconds * Rate / Block; i++)
            {
                processor.Process(block);
                betweenBlocks?.Invoke();
            }
        }

        return $"{seconds / LeastCpuSeconds(Play):F0}";
    }

    /// <summary>Does some work once, and gives the CPU time that all threads spent meanwhile.</summary>
    public static T Timed<T>(Func<T> work, out double cpuSeconds)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        T result = work();
        cpuSeconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return result;
    }

    /// <summary>The best of three.</summary>
    public static double LeastCpuSeconds(Action work) => Enumerable.Range(0, 3).Min(_ =>
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });

    /// <summary>Prints the cost of each command line on five minutes of sound, which stands where IN does.</summary>
    public static void PrintCommands(float[] sound, params string[] lines)
    {
        const int Seconds = 300;
        using var bench = new Workbench(Make(Seconds * Rate, i => sound[i % sound.Length]), Rate);
        Table.Start("Whole commands on five minutes of 48 kHz sound", "Command", "CPU seconds", "Peak memory");
        foreach (string line in lines)
        {
            (double seconds, double megabytes) = bench.Cost(line);
            Table.Row($"`{line}`", $"{seconds:F2}", $"{megabytes:F0} MB");
        }
    }
}
