using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Engine;
using PadRealtime.Textures;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The friction model's speed on one core, beside the texture generator's.</summary>
internal static class FrictionSpeed
{
    private const int Seconds = 20;

    public static void Print()
    {
        var landscape = new LandscapePlayer();
        double angle = 0;
        void Circle() => landscape.At = new Place(0.5 + (0.6 * Math.Cos(angle += 0.01)), 0.5 + (0.6 * Math.Sin(angle)));

        Table.Start("One core, 48 kHz mono, blocks of 64 frames", "Processor", "Times real time, by CPU time");
        Row("`friction`", new FrictionPlayer());
        Row("`friction force=0 trigger=1`", new FrictionPlayer().With("force=0 trigger=1"));
        Row("`landscape`, moved at every block", landscape, Circle);
        Row("`texture`, for comparison", new TextureGenerator());
    }

    private static void Row(string name, Processor processor, Action? betweenBlocks = null) =>
        Table.Row(name, Timing.SourceSpeed(processor, Seconds, betweenBlocks));
}
