using PadRealtime.Engine;

namespace PadRealtime.Repair;

/// <summary>Finds runs of zeros that the sound on both sides could not have made.</summary>
internal static class Dropouts
{
    /// <summary>One or two zeros are left to the click detector.</summary>
    private const int ShortestRun = 3;

    private const double SideMilliseconds = 3;

    /// <summary>Each side must span this many of its smallest steps, or it may just be dying away.</summary>
    private const double LeastSteps = 6;

    /// <summary>The most that the sides' levels differ, since a note may start just as the last has faded.</summary>
    private const double MostContrast = 30;

    /// <summary>How improbable the zeros must be, in nats.</summary>
    private const double LeastEvidence = 16;

    /// <summary>Marks the runs that start in a hop. Longer runs than <paramref name="longest"/> are silence.</summary>
    public static void Mark(
        ReadOnlySpan<float> samples, Span<Damage> marks, Range hop, int longest, StreamFormat format)
    {
        int side = format.FramesIn(SideMilliseconds);
        for (int start = hop.Start.Value; start < hop.End.Value; start++)
        {
            if (samples[start] != 0 || samples[start - 1] == 0 || marks[start] != Damage.None)
            {
                continue;
            }

            int length = samples.Slice(start, longest + 1).IndexOfAnyExcept(0);
            int end = start + length;
            if (length >= ShortestRun
                && !marks[start..end].ContainsAnyExcept(Damage.None)
                && IsDropout(length, Side.Of(samples[(start - side)..start]), Side.Of(samples[end..(end + side)])))
            {
                marks[start..end].Fill(Damage.Dropout);
            }
        }
    }

    private static bool IsDropout(int length, Side before, Side after)
    {
        double quieter = Math.Min(before.Level, after.Level), louder = Math.Max(before.Level, after.Level);
        double quantum = Math.Min(before.SmallestStep, after.SmallestStep);

        // A sample lands on zero about once in as many tries as there are quanta in a typical step.
        double evidence = length * Math.Log(Math.Min(before.MeanStep, after.MeanStep) / quantum);
        return quieter > LeastSteps * quantum && louder < MostContrast * quieter && evidence > LeastEvidence;
    }

    private readonly record struct Side(double Level, double MeanStep, double SmallestStep)
    {
        public static Side Of(ReadOnlySpan<float> samples)
        {
            double level = 0, steps = 0, smallest = double.PositiveInfinity;
            for (int i = 1; i < samples.Length; i++)
            {
                double step = Math.Abs(samples[i] - samples[i - 1]);
                level += Math.Abs(samples[i]);
                steps += step;
                smallest = step > 0 ? Math.Min(smallest, step) : smallest;
            }

            return new Side(level / (samples.Length - 1), steps / (samples.Length - 1), smallest);
        }
    }
}
