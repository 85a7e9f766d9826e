using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;

namespace PadRealtime.Envelopes;

/// <summary>How a tracker divides a stream in time and frequency. Inference runs once a hop, about 1 ms.</summary>
internal sealed class TrackerLayout
{
    public TrackerLayout(StreamFormat format, int bands, double lagMilliseconds)
        : this(format, bands == 1 ? [] : GammatoneBand.Spread(bands, format.SampleRate), lagMilliseconds)
    {
    }

    public TrackerLayout(StreamFormat format, GammatoneBand[] filters, double lagMilliseconds)
    {
        Format = format;
        Bands = Math.Max(1, filters.Length);
        Hop = format.FramesIn(1);
        Lag = format.FramesIn(lagMilliseconds);
        Filters = filters;

        // A moment is read between two hops' centres, and the later hop ends up to a hop and a half after it.
        LagHops = Math.Max(0, (int)Math.Floor(((double)Lag / Hop) - 1.5));
    }

    public StreamFormat Format { get; }

    public int Bands { get; }

    /// <summary>How many vectors hold the bands.</summary>
    public int Groups => Lanes.Groups(Bands);

    /// <summary>Frames in a hop.</summary>
    public int Hop { get; }

    /// <summary>Frames from a moment to its estimate.</summary>
    public int Lag { get; }

    /// <summary>Hops that the smoothers may look ahead without passing <see cref="Lag"/>.</summary>
    public int LagHops { get; }

    /// <summary>The bands' filters; empty for broadband tracking.</summary>
    public GammatoneBand[] Filters { get; }

    public double HopsIn(double milliseconds) => milliseconds * Format.SampleRate / 1000 / Hop;

    /// <summary>
    /// A property of each band's filter in one group, or <paramref name="broadband"/> without filters.
    /// </summary>
    public Floats PerBand(int group, double broadband, Func<GammatoneBand, double> property) =>
        Lanes.Gather(group, Bands, k => Filters.Length == 0 ? broadband : property(Filters[k]));

    /// <summary>Whole hops by which each band's filter delays its envelope.</summary>
    public Floats Delays(int group) => PerBand(group, 0, band => Math.Round(band.Delay / Hop));
}
