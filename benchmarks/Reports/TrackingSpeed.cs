using PadRealtime.Envelopes;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The trackers' speed on one core.</summary>
internal static class TrackingSpeed
{
    private static readonly string[] Settings =
        ["bands=1", "bands=32", "bands=64", "bands=32 timescale=auto", "bands=32 lag=500", "bands=32 timescale=2"];

    public static void Print()
    {
        const int Length = 30 * Timing.Rate;
        float[] sound = Envelope(Length, 1000, seed: 1).Times(White(Length, seed: 2));
        var row = new EnvelopePoint[64];
        void Row(string name, string settings, float[] input)
        {
            EnvelopeTracker tracker = Tracking.With($"rate=100 {settings}");
            Table.Row([name, .. Timing.InBlocks(tracker, input, () => tracker.TryReadRow(row))]);
        }

        Table.Start("One core, 48 kHz mono, blocks of 64 frames", ["Tracker", .. Timing.BlockColumns]);
        foreach (string method in (string[])["kalman", "gppad"])
        {
            foreach (string settings in Settings)
            {
                Row($"`{method}` `{settings}`", $"method={method} {settings}", sound);
            }

            // Decaying states must not reach the slow denormal range.
            float[] stopping = [.. sound[..4800], .. new float[Length]];
            Row($"`{method}` `bands=32`, after the input stops", $"method={method} bands=32", stopping);
        }
    }
}
