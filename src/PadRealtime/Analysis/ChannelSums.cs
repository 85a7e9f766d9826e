using PadRealtime.Engine;

namespace PadRealtime.Analysis;

/// <summary>The sums and the extremes of one channel's samples, leaving out those that are missing.</summary>
internal readonly record struct ChannelSums(int Count, double Sum, double Energy, float Lowest, float Highest)
{
    public static ChannelSums Of(ReadOnlySpan<float> interleaved, int channel, int channels)
    {
        (int count, double sum, double energy, float lowest, float highest) = (0, 0, 0, float.MaxValue, float.MinValue);
        for (int i = channel; i < interleaved.Length; i += channels)
        {
            float sample = interleaved[i];
            if (Processor.IsSound(sample))
            {
                (count, sum, energy) = (count + 1, sum + sample, energy + ((double)sample * sample));
                (lowest, highest) = (float.MinNative(lowest, sample), float.MaxNative(highest, sample));
            }
        }

        return new(count, sum, energy, lowest, highest);
    }
}
