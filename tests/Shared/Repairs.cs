using PadRealtime.Engine;
using PadRealtime.Repair;

namespace PadRealtime.Tests.Shared;

internal static class Repairs
{
    /// <summary>A whole sound through a repairer, with the latency removed.</summary>
    public static (float[] Output, List<Change> Changes) Run(
        Repairer repairer, float[] input, StreamFormat format, int blockFrames = 1024)
    {
        repairer.Prepare(format);
        float[] samples = [.. input, .. new float[repairer.Latency * format.Channels]];
        List<Change> changes = [];
        void Collect()
        {
            while (repairer.TryReadChange(out Change change))
            {
                changes.Add(change);
            }
        }

        for (int i = 0, block = blockFrames * format.Channels; i < input.Length; i += block)
        {
            repairer.Process(samples.AsSpan(i, Math.Min(block, input.Length - i)));
            Collect();
        }

        repairer.Drain(samples.AsSpan(input.Length));
        Collect();
        return (samples[^input.Length..], changes);
    }

    /// <summary>The truth's power over the error's, in dB.</summary>
    public static double Snr(float[] truth, float[] estimate) =>
        Signals.Decibels(truth.Rms() / truth.Zip(estimate, (a, b) => a - b).Rms());
}
