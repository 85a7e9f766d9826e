using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using PadRealtime.IO.Osc;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>
/// The time from a click entering a virtual microphone to its OSC message. The microphone is a pipe into a private
/// PulseAudio server, which is fed a millisecond at a time, so each click's entry is known.
/// </summary>
internal static class TrackingLatency
{
    private const int Rate = VirtualMicrophone.SampleRate, Clicks = 40, Apart = 253, Settling = 3000;

    public static void Print()
    {
        Table.Start("Milliseconds from a click", "Block", "Lag", "Row: median, worst", "Onset: median, worst");
        foreach ((int block, int lag) in new[] { (64, 0), (64, 10), (64, 20), (256, 10) })
        {
            (double[] rows, double[] onsets) = Measure(block, lag);
            Table.Row($"{block}", $"{lag}", Summary(rows), Summary(onsets));
        }

        static string Summary(double[] times) => $"{times.Order().ElementAt(times.Length / 2):0.0}, {times.Max():0.0}";
    }

    private static (double[] Rows, double[] Onsets) Measure(int block, int lag)
    {
        using var server = new VirtualMicrophone();
        string pipe = server.AddPipe();
        ConcurrentQueue<(string Address, long Time)> heard = [];
        using var listener = new OscListener(new IPEndPoint(IPAddress.Loopback, 0), message =>
        {
            if (message.Arguments is [float and > 0.02f])
            {
                heard.Enqueue((message.Address, Stopwatch.GetTimestamp()));
            }
        });
        server.Launch(Timing.Pad,
        [
            "track", "mic", "--block", $"{block}", "--lag", $"{lag}",
            "--rate", "1000", "--onsets", "/dev/null", "--osc", $"{listener.LocalEndPoint}",
        ]);
        List<long> entries = Feed(pipe);
        return (Delays("/pad/track/envelope"), Delays("/pad/track/onset"));

        double[] Delays(string address) => [.. entries.Select(entry => Stopwatch.GetElapsedTime(
            entry, heard.First(each => each.Address == address && each.Time > entry).Time).TotalMilliseconds)];
    }

    private static List<long> Feed(string pipe)
    {
        using var microphone = new FileStream(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        (float[] quiet, float[] loud) = (White(Rate, seed: 1, rms: 0.0003), White(Rate, seed: 2, rms: 0.3));
        List<long> entries = [];
        long start = Stopwatch.GetTimestamp();
        for (int millisecond = 0; millisecond < Settling + (Clicks * Apart); millisecond++)
        {
            while (Stopwatch.GetElapsedTime(start).TotalMilliseconds < millisecond)
            {
                Thread.Yield();
            }

            int age = millisecond < Settling ? Apart : (millisecond - Settling) % Apart;
            if (age == 0)
            {
                entries.Add(Stopwatch.GetTimestamp());
            }

            float[] sound = age < 10 ? loud : quiet;
            microphone.Write(MemoryMarshal.AsBytes(sound.AsSpan(millisecond % 1000 * Rate / 1000, Rate / 1000)));
        }

        return entries;
    }
}
