using System.Runtime.InteropServices;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Threading;
using static PadRealtime.Benchmarks.Reports.Timing;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>Hours of sound piped through the chain at full speed, with its memory and its timing as they go.</summary>
internal static class PipeSoak
{
    private const int Parts = 8;

    public static void Print(TimeSpan duration)
    {
        int loopsInPart = Math.Max(1, (int)(duration.TotalSeconds * Rate / Markers.Loop.Length / Parts));
        long partFrames = (long)loopsInPart * Markers.Loop.Length;
        using var pad = new SoakedPad(["-", "-o", "-"], []);
        Task feeding = Background.Run(() => Feed(pad.Input, Parts * loopsInPart));
        using IAudioSource output = AudioFile.OpenPipe(pad.Output, "pad's output", Console.Error.WriteLine);
        Table.Start(
            $"`{SoakedPad.Chain}` between pipes", "Hours", "Resident memory", "Markers found", "Their offset");

        (Markers markers, float[] block) = (new(), new float[Rate / 5]);
        (List<double> offsets, double? memory) = ([], null);
        for (long frame = 0, due = partFrames; output.Read(block) is > 0 and int count; frame += count)
        {
            offsets.AddRange(markers.FindIn(block.AsSpan(0, count))
                .Select(start => (double)(((frame + start) % Markers.Spacing) - Markers.First) / Rate));

            // A loop early, since the last part's end is the process's too.
            memory ??= frame >= due - Markers.Loop.Length ? pad.ResidentMegabytes() : null;
            if (frame + count >= due)
            {
                string found = $"{offsets.Count} of {partFrames / Markers.Spacing}";
                Table.Row($"{due / (3600.0 * Rate):0.##}", $"{memory:F1} MB", found, Markers.Summary(offsets));
                (due, offsets, memory) = (due + partFrames, [], null);
            }
        }

        pad.PrintStatistics();
        feeding.Wait();
    }

    private static void Feed(Stream pipe, int loops)
    {
        pipe.Write(WavHeader.Build(new(Rate, 1), SampleEncoding.Float32, frames: null));
        for (int loop = 0; loop < loops; loop++)
        {
            pipe.Write(MemoryMarshal.AsBytes(Markers.Loop.AsSpan()));
        }

        pipe.Close();
    }
}
