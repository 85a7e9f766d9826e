using static PadRealtime.Numerics.Spans;

namespace PadRealtime.StateSpace;

/// <summary>
/// What later samples say about a predicted state: the slope of their log-likelihood. Carried backwards, it gives the
/// smoothed means of Turner's F.90 without the matrix inverse (the Bryson-Frazier form).
/// </summary>
internal sealed class BackwardMessage(BlockModel model)
{
    private readonly double[] _slope = new double[model.Size];

    public void Clear() => Array.Clear(_slope);

    /// <summary>Steps back over a sample, and returns its smoothed noise over the noise's variance.</summary>
    public double Absorb(ReadOnlySpan<double> link, double innovation, double precision, ReadOnlySpan<double> weights)
    {
        model.Backward.Apply(_slope);
        double surprise = precision * (innovation - Dot(link, _slope));
        AddScaled(_slope.AsSpan(0, weights.Length), surprise, weights);
        return surprise;
    }

    /// <summary>One state's smoothed mean, given the filter's prediction for the sample last absorbed.</summary>
    public double Mean(BlockFilter filter, int state) => filter.Mean[state] + Dot(_slope, filter.Row(state));
}
