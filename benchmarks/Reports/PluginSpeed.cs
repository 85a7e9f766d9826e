using System.Diagnostics;
using PadRealtime.Engine;
using PadRealtime.Plugins;
using PadRealtime.Plugins.Adapter;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>
/// The native plugins beside the library, what they cost to create, and what that does to their neighbours.
/// </summary>
internal static class PluginSpeed
{
    private const int Blocks = 7500;

    private static readonly float[] Sound = Envelope(2 * Blocks * Timing.Block, 1000, seed: 1)
        .Times(White(2 * Blocks * Timing.Block, seed: 2));

    public static void Print()
    {
        PrintSpeeds();
        Table.Start(
            "Block times of a running `denoise_mono`, in microseconds, over 15,000 blocks at about their own pace",
            "Meanwhile", "Median", "99.9th percentile", "Longest");
        Plugin resynth = Suite.Plugins.Single(plugin => plugin.Id == "resynth_stereo");
        PrintNeighbour("nothing", (_, _) => Thread.Sleep(200));
        PrintNeighbour("five instances are made a second, and the last 32 are kept", (library, kept) =>
        {
            kept.Enqueue(new LadspaHost(library, Suite.Plugins[Random.Shared.Next(Suite.Plugins.Length)]));
            if (kept.Count > 32)
            {
                kept.Dequeue().Dispose();
            }

            Thread.Sleep(200);
        });
        PrintNeighbour("`resynth_stereo` learns a freeze every 2 s", (library, _) =>
        {
            using var host = new LadspaHost(library, resynth);
            for (int n = 0; n < Blocks; n++)
            {
                host.Set("freeze", n < Blocks - 10 ? 0 : 1);
                host.Run(Sound.AsSpan(2 * n * Timing.Block, 2 * Timing.Block));
            }

            Thread.Sleep(2000);
        });
        PluginCrowd.Print(Sound);
    }

    private static void PrintSpeeds()
    {
        Table.Start(
            "Times real time in blocks of 256, and milliseconds to make an instance",
            "Plugin", "Library", "Plugin", "Ratio", "Ratio at 64", "Without AVX2", "First, with loading", "Later");
        nint baseline = LadspaHost.Load("baseline");
        foreach (Plugin plugin in Suite.Plugins)
        {
            nint library = 0;
            double first = Best(() => new LadspaHost(library = LadspaHost.Load("main"), plugin).Dispose());
            double later = Best(() => new LadspaHost(library, plugin).Dispose());
            using LadspaHost main = new(library, plugin), old = new(baseline, plugin);
            double[] usual = Race(plugin, LadspaHost.MostFrames, main, old), small = Race(plugin, Timing.Block, main);
            Table.Row(
                $"`{plugin.Id}`", $"{usual[0]:F0}", $"{usual[1]:F0}", $"{usual[1] / usual[0]:F2}",
                $"{small[1] / small[0]:F2}", $"{usual[2]:F0}", $"{1000 * first:F0}", $"{1000 * later:F1}");
        }
    }

    /// <summary>The library's speed, then each host's. Taking turns spreads a busy spell over all of them.</summary>
    private static double[] Race(Plugin plugin, int frames, params LadspaHost[] hosts)
    {
        Processor processor = plugin.Create();
        processor.Prepare(new StreamFormat(Timing.Rate, plugin.Channels));
        float[] block = new float[frames * plugin.Channels];
        void InLibrary(ReadOnlySpan<float> input)
        {
            input.CopyTo(block);
            processor.Process(block);
        }

        Action<ReadOnlySpan<float>>[] runs =
            [InLibrary, .. hosts.Select(host => (Action<ReadOnlySpan<float>>)host.Run)];
        double duration = (double)Sound.Length / plugin.Channels / Timing.Rate;
        double Speed(Action<ReadOnlySpan<float>> run) => duration / Seconds(() =>
        {
            for (int start = 0; start < Sound.Length; start += block.Length)
            {
                run(Sound.AsSpan(start, block.Length));
            }
        });
        double[][] passes = [.. Enumerable.Range(0, 9).Select(_ => runs.Select(Speed).ToArray())];
        return [.. runs.Select((_, index) => passes.Max(pass => pass[index]))];
    }

    private static void PrintNeighbour(string name, Action<nint, Queue<LadspaHost>> disturb)
    {
        nint library = LadspaHost.Load("main");
        using var host = new LadspaHost(library, Suite.Plugins[0]);
        double[] times = new double[2 * Blocks];
        var player = new Thread(() =>
        {
            for (int n = 0; n < times.Length; n++)
            {
                long start = Stopwatch.GetTimestamp();
                host.Run(Sound.AsSpan(n * Timing.Block, Timing.Block));
                times[n] = Stopwatch.GetElapsedTime(start).TotalMicroseconds;

                // Spinning would keep the other thread off a core, and a sleep is about a block long.
                Thread.Sleep(1);
            }
        });
        Queue<LadspaHost> kept = [];
        for (player.Start(); player.IsAlive;)
        {
            disturb(library, kept);
        }

        kept.ToList().ForEach(instance => instance.Dispose());
        Array.Sort(times);
        Table.Row(name, $"{times[times.Length / 2]:F1}", $"{times[(int)(0.999 * times.Length)]:F0}", $"{times[^1]:F0}");
    }

    private static double Best(Action action) => Enumerable.Range(0, 3).Min(_ => Seconds(action));

    private static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
