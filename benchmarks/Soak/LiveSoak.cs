using System.Diagnostics;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.IO.Osc;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>
/// The chain from a virtual microphone to a virtual speaker, with its parameters moving. Regular freezes learn textures
/// beside the audio. The run is reported in ten parts, and the sound server crashes in the middle of the fifth.
/// </summary>
internal static class LiveSoak
{
    private const int Parts = 10, CrashPart = 4;

    /// <summary>In seconds. A freeze hides markers and may imitate them, so those near one do not count.</summary>
    private const double FreezeEvery = 20, FreezeFrom = 3, FreezeUntil = 6, FreezeMargin = 1;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20), Outage = TimeSpan.FromSeconds(2);

    private static readonly (string Address, float Low, float High)[] Faders =
    [
        ("/pad/denoise/reduction", 6, 30),
        ("/pad/denoise/adaptation", 1, 10),
        ("/pad/denoise/dry", 0, 0.5f),
        ("/pad/resynth/timescale", 2, 6),
        ("/pad/track/timescale", 5, 200),
        ("/pad/track/noise-rms", 0, 0.001f),
    ];

    public static void Print(TimeSpan duration)
    {
        double partSeconds = duration.TotalSeconds / Parts;
        float[] sound = Make((int)duration.TotalSeconds * Timing.Rate, i => Markers.Loop[i % Markers.Loop.Length]);
        using var server = new VirtualMicrophone();
        using var pad = new SoakedPad(
            ["mic", "-o", "speaker", "--seconds", $"{duration.TotalSeconds + 1}", "--osc-listen", "0"],
            server.Environment);
        using var osc = new OscSender(pad.OscAddress);
        var clock = Stopwatch.StartNew();
        var markers = new MarkerClock(clock);
        void Play()
        {
            markers.Watch(server);
            _ = server.Play(sound);
        }

        List<(double Time, double Megabytes)> memory = [];
        void MoveUntil(double seconds)
        {
            for (double now; (now = clock.Elapsed.TotalSeconds) < seconds && !pad.HasEnded; Thread.Sleep(Tick))
            {
                Move(osc, now);
                if (now >= memory.Count + 1)
                {
                    memory.Add((now, pad.ResidentMegabytes()));
                }
            }
        }

        Play();
        MoveUntil((CrashPart + 0.5) * partSeconds);
        server.Stop();
        Thread.Sleep(Outage);
        server.Start();
        Play();
        MoveUntil(duration.TotalSeconds);
        PrintParts(markers, memory.ToLookup(at => (int)(at.Time / partSeconds), at => at.Megabytes), partSeconds);
        pad.PrintStatistics();
    }

    private static void Move(OscSender osc, double seconds)
    {
        osc.Send("/pad/resynth/freeze", [seconds % FreezeEvery is >= FreezeFrom and < FreezeUntil ? 1 : 0]);
        foreach ((int index, (string address, float low, float high)) in Faders.Index())
        {
            osc.Send(address, [float.Lerp(low, high, (float)Math.Pow(Math.Sin(seconds / (1 + index)), 2))]);
        }
    }

    private static void PrintParts(MarkerClock markers, ILookup<int, double> memory, double partSeconds)
    {
        ILookup<int, double?> delays = markers.Journeys
            .Where(journey => journey.Time % FreezeEvery is < FreezeFrom - FreezeMargin or > FreezeUntil + FreezeMargin)
            .ToLookup(journey => (int)(journey.Time / partSeconds), journey => journey.Delay);
        Table.Start(
            $"`{SoakedPad.Chain}`, live", "Minutes", "Resident memory", "Markers heard", "Microphone to speaker");
        foreach (int part in memory.Select(samples => samples.Key))
        {
            double[] heard = [.. delays[part].OfType<double>()];
            Table.Row(
                $"{(part + 1) * partSeconds / 60:0.##}{(part == CrashPart ? ", with the restart" : "")}",
                $"{memory[part].Min():F0} to {memory[part].Max():F0} MB",
                $"{heard.Length} of {delays[part].Count()}",
                Markers.Summary(heard));
        }
    }
}
