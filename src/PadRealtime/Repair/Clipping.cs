using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Repair;

/// <summary>
/// Finds flat peaks: samples that equal the highest or lowest value nearby, more often than rounding can explain.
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

    /// <summary>Marks the runs that start in a hop. <paramref name="samples"/> must not hold earlier repairs.</summary>
    public static void Mark(ReadOnlySpan<float> samples, Span<Damage> marks, Range hop, StreamFormat format)
    {
        int reach = format.FramesIn(ReachMilliseconds), longest = format.FramesIn(LongestMilliseconds);
        ReadOnlySpan<float> nearby = samples[(hop.Start.Value - reach)..(hop.End.Value + reach)];
        (float highest, float lowest) = Extremes(nearby);
        foreach (float level in (ReadOnlySpan<float>)[highest, lowest])
        {
            if (level == 0 || !samples[hop].Contains(level) || Evidence(nearby, level, longest) < LeastEvidence)
            {
                continue;
            }

            for (int start = hop.Start.Value; start < hop.End.Value; start++)
            {
                marks.Slice(start, PeakAt(samples, start, level, longest)).Fill(Damage.Clipped);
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
    private static int PeakAt(ReadOnlySpan<float> samples, int start, float level, int longest)
    {
        if (samples[start] != level || samples[start - 1] == level)
        {
            return 0;
        }

        // A square wave jumps to its level, and clipped sound slopes up to it.
        int length = samples[start..Math.Min(start + longest + 1, samples.Length - 1)].IndexOfAnyExcept(level);
        return length > 0 && samples[start - 2] != samples[start - 1] ? length : 0;
    }

    private static double Evidence(ReadOnlySpan<float> samples, float level, int longest)
    {
        if (samples.Count(level) < 3)
        {
            return 0;
        }

        // Companded formats have coarser steps near their peaks, so only those count.
        double quantum = double.PositiveInfinity, evidence = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            if (samples[i] / level > 0.5f && samples[i] != samples[i - 1])
            {
                quantum = Math.Min(quantum, Math.Abs(samples[i] - samples[i - 1]));
            }
        }

        // Two equal samples prove nothing: a steady tone can straddle every one of its peaks.
        for (int start = 2; start < samples.Length - 2; start++)
        {
            if (PeakAt(samples, start, level, longest) is > 2 and int length)
            {
                (float before, float after) = (samples[start - 2], samples[start + length + 1]);
                double fall = Math.Min(Math.Abs(level - before), Math.Abs(level - after));
                evidence += (length - 1) * Math.Log(Math.Max(1, fall / (RoundingQuanta * quantum)));
            }
        }

        return evidence;
    }
}
