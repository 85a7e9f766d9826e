using PadRealtime.Engine;
using PadRealtime.Filterbanks;

namespace PadRealtime.Envelopes;

/// <summary>The two parameters that say which frequencies some bands cover.</summary>
internal static class BandRange
{
    public const double Auto = 0;

    public static Parameter Edge(string id, string name, string description) =>
        new(id, name, "Hz", 20, 96_000, Auto) { Description = description, Keywords = [("auto", Auto)] };

    /// <summary>A range that is empty, or that the rate has no room for, is moved down until it fits.</summary>
    public static (double Low, double High) Fit(
        Parameter low, Parameter high, int rate, (double Low, double High) usual)
    {
        double top = high.Value == Auto ? Math.Min(usual.High, GammatoneBand.UsualTop(rate)) : high.Value;
        top = Math.Min(top, EnvelopeTracker.HighestShare * rate);
        return (Math.Min(low.Value == Auto ? usual.Low : low.Value, 0.9 * top), top);
    }
}
