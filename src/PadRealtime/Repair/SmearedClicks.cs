using PadRealtime.Engine;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>
/// Finds the clicks that have no sharp edges, because they ring or have been through a lossy codec. Such a click is
/// known by its peak instead: a loud one that stands alone, and that no room's echo follows as it would a real sound.
/// </summary>
internal sealed class SmearedClicks(StreamFormat format, int flank)
{
    /// <summary>How far a click may reach before its peak, and after it.</summary>
    public const double LeadMilliseconds = 0.6, TailMilliseconds = 2;

    /// <summary>A codec empties the top of the spectrum, where its own noise would then seem huge.</summary>
    private const double NoiseShare = 0.01;

    /// <summary>The peak must be this many times the highest in the flanks, and this share of full scale.</summary>
    private const double Prominence = 5, Faintest = 0.05;

    /// <summary>After a real sound, the error or the level stays up by more than this factor.</summary>
    private const double MostRise = 2;

    /// <summary>It ends where the error falls to a multiple of the background, or to a share of the peak.</summary>
    private const double Edge = 3, Depth = 0.03;

    private readonly int _lead = format.FramesIn(LeadMilliseconds), _tail = format.FramesIn(TailMilliseconds);

    /// <summary>The click whose peak is in the hop that follows the first flank; empty if there is none.</summary>
    public Range Find(PredictionErrors errors, int hop)
    {
        errors.Predict(NoiseShare);
        ReadOnlySpan<double> forward = errors.Forward, backward = errors.Backward, sound = errors.Sound;
        double peak = Peak(forward.Slice(flank, hop));
        int place = flank + forward.Slice(flank, hop).IndexOfAny(peak, -peak);
        int start = place - _lead, end = place + _tail;
        Range before = (place - flank)..start, after = end..(end + flank), near = (start - (flank / 4))..start;
        double background = Rms(forward[near]), echo = Rms(backward.Slice(end, flank / 4));
        if (peak < Faintest || peak < Peak(forward[start..end])
            || peak < Prominence * Math.Max(Peak(forward[before]), Peak(backward[after]))
            || echo > MostRise * background || Rms(sound[after]) > MostRise * Rms(sound[before]))
        {
            return default;
        }

        // Where one note gives way to another, the future predicts all that follows the peak.
        if (Peak(backward[place..end]) < peak / Prominence)
        {
            return default;
        }

        while (start < place && Math.Abs(forward[start]) < Math.Max(Edge * background, Depth * peak))
        {
            start++;
        }

        while (end > place + 1 && Math.Abs(backward[end - 1]) < Math.Max(Edge * echo, Depth * peak))
        {
            end--;
        }

        return start..end;
    }
}
