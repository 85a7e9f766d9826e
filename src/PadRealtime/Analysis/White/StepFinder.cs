using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Analysis.White;

/// <summary>
/// Finds the sudden steps of a whole recording's level. A tracker proposes them; each is then placed by maximum
/// likelihood, and kept if the sound on its two sides really differs.
/// </summary>
internal static class StepFinder
{
    /// <summary>In milliseconds: how late a tracker may see a step, and the least sound on each side of one.</summary>
    private const double Lateness = 5, Side = 6;

    /// <summary>The least ratio of the two sides' powers: 5 dB.</summary>
    private const double LeastRatio = 3.2;

    /// <summary>A tracker with a shorter time-scale, in milliseconds, would follow a step as a slope.</summary>
    private const double LeastTimescale = 20;

    /// <summary>The frames at which a new level begins, in order.</summary>
    public static List<int> Find(Sound sound, double timescaleMs)
    {
        List<int> steps = [];
        if (sound.Rate < StreamFormat.MinHostRate)
        {
            return steps;
        }

        var format = new StreamFormat(sound.Rate, sound.Channels);
        var layout = new TrackerLayout(format, bands: 1, lagMilliseconds: 0);
        double timescale = Math.Clamp(timescaleMs, LeastTimescale, 2000);
        var tracker = new EnvelopeInference(layout, gpPad: false, timescale, glide: 1);

        // A side shorter than the pitch period would take each pulse of a low voice for a step.
        int side = (int)Math.Max(format.FramesIn(Side), CarrierColour.Of(sound).Period);
        for (int end = layout.Hop; end <= sound.Frames; end += layout.Hop)
        {
            Span<float> hop = sound.Samples.AsSpan((end - layout.Hop) * sound.Channels, layout.Hop * sound.Channels);
            tracker.Step(hop, timescale, noiseRms: 0);
            int first = Math.Max(end - format.FramesIn(Lateness), steps.LastOrDefault() + side);
            int last = Math.Min(end, sound.Frames - side);
            if (tracker.StepTop(0)[0] > 0 && first <= last && Place(sound, first, last, side) is { } step)
            {
                steps.Add(step);
            }
        }

        return steps;
    }

    private static int? Place(Sound sound, int first, int last, int side)
    {
        (int start, int end) = (first - side, last + side);
        (double energy, int samples) = sound.Energy(start, end);
        (double before, int counted) = sound.Energy(start, first);
        (int best, double least) = (first, double.MaxValue);
        for (int frame = first; frame <= last; frame++)
        {
            double cost = Cost(before, counted) + Cost(energy - before, samples - counted);
            (best, least) = cost < least ? (frame, cost) : (best, least);
            (double square, int count) = sound.Energy(frame, frame + 1);
            (before, counted) = (before + square, counted + count);
        }

        // Beside a silence or a gap there is nothing to compare, and a smooth envelope is free anyway.
        double ratio = Power(best, best + side) / Power(best - side, best);
        return ratio is > LeastRatio or < 1 / LeastRatio ? best : null;

        double Power(int from, int to) => sound.Energy(from, to) is var (sum, count) ? sum / count : 0;

        double Cost(double sum, int count) =>
            count * Math.Log((Math.Max(0, sum) / Math.Max(1, count)) + (1e-10 * sound.Power));
    }
}
