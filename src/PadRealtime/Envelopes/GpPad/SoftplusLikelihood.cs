using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>The likelihood of an envelope that is softplus(x) (Turner 2010, eqs. 3.9 and 3.63).</summary>
internal static class SoftplusLikelihood
{
    /// <summary>The log-likelihood's exact slope in x, and a positive curvature for Newton's method to use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Floats Gradient, Floats Precision) Expand(in Observation data, Floats x)
    {
        Floats envelope = Softplus(x, out Floats slope);
        Floats logSlope = slope / envelope;
        Evidence evidence = data.About(envelope * envelope);

        // Half-way between the expected curvature and the observed: the same on average, but no step overshoots.
        Floats ratio = Min(evidence.Ratio, All(MostRatio));
        Floats limit = (ratio + Floats.One) / (evidence.Ratio + Floats.One);
        Floats precision = evidence.Information * (ratio + Floats.One) * 0.5f;
        return (evidence.Gradient * limit * logSlope, precision * logSlope * logSlope);
    }

    /// <summary>A cell louder than this, against its envelope, pulls no harder.</summary>
    private const float MostRatio = 100;
}
