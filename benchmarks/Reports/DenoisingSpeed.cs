using PadRealtime.Denoising;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The denoiser's speed on one core.</summary>
internal static class DenoisingSpeed
{
    public static void Print()
    {
        const int Length = 30 * Timing.Rate;
        float[] sound = Timing.Voice(Length);
        float[] humming = sound.Plus(Mains.Buzz(Length, 50, Timing.Rate, rms: 0.01, seed: 1));
        Table.Start("One core, 48 kHz mono, blocks of 64 frames", ["Denoiser", .. Timing.BlockColumns, "Memory"]);
        foreach (string keep in (string[])["keep=sound", "keep=speech"])
        {
            PrintRow(keep, "", sound);
            PrintRow($"{keep} lag=12", "", sound);
            PrintRow(keep, ", with hum", humming);
            PrintRow(keep, ", after the input stops", [.. sound[..48_000], .. new float[Length]]);
        }
    }

    /// <summary>The memory is what one more instance holds. The weights are shared.</summary>
    private static void PrintRow(string settings, string remark, float[] sound)
    {
        string[] times = Timing.InBlocks(new Denoiser().With(settings), sound);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Denoiser another = new Denoiser().With(settings);
        another.Prepare(new(Timing.Rate, 1));
        double megabytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6;
        GC.KeepAlive(another);
        Table.Row([$"`{settings}`{remark}", .. times, $"{megabytes:F2} MB"]);
    }
}
