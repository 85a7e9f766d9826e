using System.Diagnostics;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.IO.Osc;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>
/// The chain from a virtual microphone to a virtual speaker, with its parameters moving. The run is in ten parts. Each
/// starts with a freeze, which learns a texture beside the audio, and the sound server crashes in the fifth.
/// </summary>
internal static class LiveSoak
{
    private const int Parts = 10, CrashPart = 4;
    private const double FreezeFrom = 0.1, FreezeUntil = 0.2, CrashAt = 0.5;

    /// <summary>A frozen sound hides the markers and may imitate them, and it takes a moment to fade.</summary>
    private const double ThawSeconds = 1;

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

        void MoveUntil(double parts, bool isFrozen = false)
        {
            for (; clock.Elapsed.TotalSeconds < parts * partSeconds && !pad.HasEnded; Thread.Sleep(Tick))
            {
                Move(osc, clock.Elapsed.TotalSeconds, isFrozen);
            }
        }

        Play();
        List<string> memory = [];
        for (int part = 0; part < Parts && !pad.HasEnded; part++)
        {
            MoveUntil(part + FreezeFrom);
            MoveUntil(part + FreezeUntil, isFrozen: true);
            if (part == CrashPart)
            {
                MoveUntil(part + CrashAt);
                server.Stop();
                Thread.Sleep(Outage);
                server.Start();
                Play();
            }

            MoveUntil(part + 1);
            memory.Add(pad.HasEnded ? "" : pad.ResidentMemory());
        }

        PrintParts(markers, memory, partSeconds);
        pad.PrintStatistics();
    }

    private static void Move(OscSender osc, double seconds, bool isFrozen)
    {
        osc.Send("/pad/resynth/freeze", [isFrozen ? 1 : 0]);
        foreach ((int index, (string address, float low, float high)) in Faders.Index())
        {
            osc.Send(address, [float.Lerp(low, high, (float)Math.Pow(Math.Sin(seconds / (1 + index)), 2))]);
        }
    }

    private static void PrintParts(MarkerClock markers, List<string> memory, double partSeconds)
    {
        bool IsLive(double time) => time % partSeconds < (FreezeFrom * partSeconds) - ThawSeconds
            || time % partSeconds > (FreezeUntil * partSeconds) + ThawSeconds;
        ILookup<int, double?> delays = markers.Journeys.Where(journey => IsLive(journey.Time))
            .ToLookup(journey => (int)(journey.Time / partSeconds), journey => journey.Delay);
        Table.Start(
            $"`{SoakedPad.Chain}`, live", "Minutes", "Resident memory", "Markers heard", "Microphone to speaker");
        foreach ((int part, string resident) in memory.Index())
        {
            double[] heard = [.. delays[part].OfType<double>()];
            Table.Row(
                $"{(part + 1) * partSeconds / 60:0.##}{(part == CrashPart ? ", with the restart" : "")}",
                resident,
                $"{heard.Length} of {delays[part].Count()}",
                Markers.Summary(heard));
        }
    }
}
