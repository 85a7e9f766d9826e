using PadRealtime.Engine;

namespace PadRealtime.Repair;

/// <summary>
/// Where each stage of repair works in a channel's buffer, which moves left by a hop at a time. Sound enters at the
/// right, is searched, and is filled once everything within the filler's reach has been searched too.
/// </summary>
internal readonly struct Timeline
{
    public const double LongestGapMilliseconds = 50;

    private const double HopMilliseconds = 20;

    /// <summary>What the detectors read past a hop: the longest dropout, and the sound after it.</summary>
    private const double LookAheadMilliseconds = LongestGapMilliseconds + 5;

    public Timeline(StreamFormat format)
    {
        Hop = format.FramesIn(HopMilliseconds);
        Reach = format.FramesIn(GapFiller.ReachMilliseconds);

        // Rounded up, with a sample to spare, since a gap's two ends are rounded apart.
        Fade = (format.FramesIn(LongestGapMilliseconds) / 2) + 1;
        Filling = Reach..(Reach + Hop);
        int searched = Filling.End.Value + LongestGap + Reach;
        Searching = (searched - Hop)..searched;
        Length = searched + format.FramesIn(LookAheadMilliseconds);
    }

    public int Hop { get; }

    public int Reach { get; }

    /// <summary>How far the sound is carried into each end of a gap that is too long to fill.</summary>
    public int Fade { get; }

    public int LongestGap => 2 * Fade;

    public Range Filling { get; }

    public Range Searching { get; }

    public int Length { get; }

    public int Latency => Length - Reach;
}
