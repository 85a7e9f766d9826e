using PadRealtime.Denoising;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The denoiser's speed on one core, and the command's beside FFmpeg.</summary>
internal static class DenoisingSpeed
{
    public static void Print()
    {
        const int Length = 30 * Timing.Rate;
        float[] sound = Timing.Voice(Length);
        Table.Start("One core, 48 kHz mono, blocks of 64 frames", ["Denoiser", .. Timing.BlockColumns]);
        Table.Row(["default", .. Timing.InBlocks(new Denoiser(), sound)]);
        Table.Row(["`lag=12`", .. Timing.InBlocks(new Denoiser().With("lag=12"), sound)]);
        Table.Row(
            ["after the input stops", .. Timing.InBlocks(new Denoiser(), [.. sound[..48_000], .. new float[Length]])]);
        Timing.PrintCommands(sound, "pad denoise IN -o OUT.wav", "ffmpeg -i IN -af afftdn=tn=1 OUT.wav");
    }
}
