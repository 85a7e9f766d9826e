using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Repair;

/// <summary>
/// Finds flat peaks: samples at the highest or lowest value nearby, more often than rounding can explain. Dither, or
/// rounding after a change of gain, leaves them only nearly flat, so a little roughness is tried too.
/// </summary>
internal static class Clipping
{
    /// <summary>How far to either side of a hop the level is looked for.</summary>
    public const double ReachMilliseconds = 50;

    /// <summary>Anything flat for longer is part of the waveform.</summary>
    private const double LongestMilliseconds = 10;

    /// <summary>How improbable the flat peaks nearby must be together, in nats.</summary>
    private const double LeastEvidence = 12;

    /// <summary>A smooth peak that rounds to a flat one falls away by a few quanta in two samples.</summary>
    private const double RoundingQuanta = 6;

    /// <summary>As shares of the level.</summary>
    private static ReadOnlySpan<float> Roughnesses => [0, 1f / 4096, 1f / 1024, 1f / 256, 1f / 96];

    /// <summary>Marks the runs that start in a hop. <paramref name="samples"/> must not hold earlier repairs.</summary>
    public static void Mark(ReadOnlySpan<float> samples, Span<Damage> marks, Range hop, StreamFormat format)
    {
        int reach = format.FramesIn(ReachMilliseconds), longest = format.FramesIn(LongestMilliseconds);
        ReadOnlySpan<float> nearby = samples[(hop.Start.Value - reach)..(hop.End.Value + reach)];
        (float highest, float lowest) = Extremes(nearby);
        foreach (float level in (ReadOnlySpan<float>)[highest, lowest])
        {
            (Top best, double most) = (default, LeastEvidence);
            bool isReached = level != 0 && new Top(level, Roughnesses[^1]).CountIn(samples[hop]) > 0;
            foreach (float roughness in isReached ? Roughnesses : [])
            {
                // A rougher top has to explain clearly more, or it would take in the sound beside a flat one.
                var top = new Top(level, roughness);
                if (Evidence(nearby, top, longest) is var evidence && evidence >= most)
                {
                    (best, most) = (top, 1.1 * evidence);
                }
            }

            for (int start = hop.Start.Value; best.Level != 0 && start < hop.End.Value; start++)
            {
                marks.Slice(start, PeakAt(samples, start, best, longest)).Fill(Damage.Clipped);
            }
        }
    }

    /// <summary>Of zero and the samples, which fill a vector at least.</summary>
    private static (float Highest, float Lowest) Extremes(ReadOnlySpan<float> samples)
    {
        Floats highs = new(samples[^Floats.Count..]), lows = highs;
        foreach (Floats vector in Lanes.Vectors(samples))
        {
            (highs, lows) = (Lanes.Max(highs, vector), Lanes.Min(lows, vector));
        }

        (float highest, float lowest) = (0, 0);
        for (int lane = 0; lane < Floats.Count; lane++)
        {
            (highest, lowest) = (Math.Max(highest, highs[lane]), Math.Min(lowest, lows[lane]));
        }

        return (highest, lowest);
    }

    /// <summary>The length of the flat peak that starts at a sample, or zero.</summary>
    private static int PeakAt(ReadOnlySpan<float> samples, int start, Top top, int longest)
    {
        if (!top.Holds(samples[start]) || top.Holds(samples[start - 1]))
        {
            return 0;
        }

        int end = start, limit = Math.Min(start + longest + 1, samples.Length - 1);
        while (end < limit && top.Holds(samples[end]))
        {
            end++;
        }

        // A square wave jumps to its level, and clipped sound slopes up to it.
        return end < limit && Math.Abs(samples[start - 2] - samples[start - 1]) > top.Depth ? end - start : 0;
    }

    private static double Evidence(ReadOnlySpan<float> samples, Top top, int longest)
    {
        if (top.CountIn(samples) < 3)
        {
            return 0;
        }

        // Two equal samples prove nothing: a steady tone can straddle every one of its peaks. Nor do three that are
        // only nearly equal, where a waveform has a ripple on its crest.
        double quantum = 0, evidence = 0;
        for (int start = 2, shortest = top.Depth > 0 ? 4 : 3; start < samples.Length - 2; start++)
        {
            if (PeakAt(samples, start, top, longest) is var length && length >= shortest)
            {
                (float before, float after) = (samples[start - 2], samples[start + length + 1]);
                double fall = Math.Min(Math.Abs(top.Level - before), Math.Abs(top.Level - after));
                if (fall > RoundingQuanta * top.Depth)
                {
                    quantum = quantum > 0 ? quantum : Math.Max(top.Depth, Quantum(samples, top.Level));
                    evidence += (length - 1) * Math.Log(Math.Max(1, fall / (RoundingQuanta * quantum)));
                }
            }
        }

        return evidence;
    }

    /// <summary>Companded formats have coarser steps near their peaks, so only those count.</summary>
    private static double Quantum(ReadOnlySpan<float> samples, float level)
    {
        double quantum = double.PositiveInfinity;
        for (int i = 1; i < samples.Length; i++)
        {
            if (samples[i] / level > 0.5f && samples[i] != samples[i - 1])
            {
                quantum = Math.Min(quantum, Math.Abs(samples[i] - samples[i - 1]));
            }
        }

        return quantum;
    }

    /// <summary>An extreme value, and the samples that are within a share of it.</summary>
    private readonly struct Top(float level, float roughness)
    {
        public float Level => level;

        public float Depth { get; } = Math.Abs(level) * roughness;

        public bool Holds(float sample) => Math.Abs(sample - level) <= Depth;

        public int CountIn(ReadOnlySpan<float> samples)
        {
            Mask counts = default;
            foreach (Floats vector in Lanes.Vectors(samples))
            {
                counts -= Vector.LessThanOrEqual(Vector.Abs(vector - Lanes.All(level)), Lanes.All(Depth));
            }

            int count = Vector.Sum(counts);
            foreach (float sample in samples[(samples.Length / Floats.Count * Floats.Count)..])
            {
                count += Holds(sample) ? 1 : 0;
            }

            return count;
        }
    }
}
