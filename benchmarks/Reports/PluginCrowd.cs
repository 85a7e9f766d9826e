using System.Collections.Concurrent;
using System.Diagnostics;
using PadRealtime.Plugins;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>A workstation's audio thread plays 32 instances, while its main thread keeps replacing them.</summary>
internal static class PluginCrowd
{
    private const int Instances = 32, Cycles = 30_000;

    public static void Print(float[] sound)
    {
        nint library = LadspaHost.Load("main");
        LadspaHost Make(int n) => new(library, Suite.Plugins[n % Suite.Plugins.Length]);
        LadspaHost[] playing = [.. Enumerable.Range(0, Instances).Select(Make)];
        (ConcurrentQueue<LadspaHost> arriving, ConcurrentQueue<LadspaHost> leaving) = ([], []);
        (double[] calls, double[] cycles) = (new double[Cycles * Instances], new double[Cycles]);
        var player = new Thread(() =>
        {
            for (int cycle = 0, oldest = 0; cycle < Cycles; cycle++, Thread.Sleep(1))
            {
                if (arriving.TryDequeue(out LadspaHost? fresh))
                {
                    leaving.Enqueue(playing[oldest]);
                    (playing[oldest], oldest) = (fresh, (oldest + 1) % Instances);
                }

                for (int i = 0; i < Instances; i++)
                {
                    long start = Stopwatch.GetTimestamp();
                    playing[i].Run(sound.AsSpan(cycle % 5000 * Timing.Block, Timing.Block * playing[i].Channels));
                    cycles[cycle] += calls[(cycle * Instances) + i] = Stopwatch.GetElapsedTime(start).TotalMicroseconds;
                }
            }
        });
        (long before, int made) = (Environment.WorkingSet, 0);
        for (player.Start(); player.IsAlive; Thread.Sleep(20))
        {
            arriving.Enqueue(Make(made++));
            while (leaving.TryDequeue(out LadspaHost? old))
            {
                old.Dispose();
            }
        }

        Table.Start(
            $"32 instances while {made} came and went, and memory grew by {(Environment.WorkingSet - before) >> 20} MB",
            "Microseconds for", "Median", "99.9th percentile", "Longest");
        foreach ((string name, double[] times) in new[] { ("one instance's block", calls), ("all 32", cycles) })
        {
            Array.Sort(times);
            Table.Row(name, $"{times[times.Length / 2]:F1}", $"{times[^(times.Length / 1000)]:F0}", $"{times[^1]:F0}");
        }
    }
}
