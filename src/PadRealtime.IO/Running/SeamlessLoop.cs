using PadRealtime.Engine;

namespace PadRealtime.IO.Running;

/// <summary>
/// A file whose end runs into its start. It is made from a little more sound than it holds: the lead that comes before
/// its first frame is faded in over its last.
/// </summary>
/// <param name="format">The sound's.</param>
/// <param name="seconds">The file's length.</param>
public sealed class SeamlessLoop(StreamFormat format, double seconds)
{
    private const double LongestLeadSeconds = 0.5;

    /// <summary>How much of the input comes before the file's first frame.</summary>
    public double LeadSeconds => (double)LeadFrames / Format.SampleRate;

    /// <summary>How much input it needs.</summary>
    public double InputSeconds => (double)(Frames + LeadFrames) / Format.SampleRate;

    internal StreamFormat Format => format;

    internal long Frames => Math.Max(1, (long)Math.Round(seconds * Format.SampleRate));

    internal int LeadFrames => (int)Math.Min(Frames / 2, LongestLeadSeconds * Format.SampleRate);
}
