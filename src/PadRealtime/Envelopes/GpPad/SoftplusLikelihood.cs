using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>The likelihood of an envelope that is softplus(x) (Turner 2010, eqs. 3.9 and 3.63).</summary>
internal static class SoftplusLikelihood
{
    /// <summary>A cell whose power is more than this many times its envelope's pulls no harder.</summary>
    private const float MostRatio = 100;

    /// <summary>The log-likelihood's exact slope in x, and a positive curvature for Newton's method to use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(in Observation data, Floats x, out Floats gradient, out Floats precision)
    {
        Floats envelope = Softplus(x, out Floats slope);
        Floats logSlope = slope / envelope;
        Evidence evidence = data.About(envelope * envelope);
        Floats restraint = All(MostRatio) / Max(evidence.Ratio, All(MostRatio));
        gradient = evidence.Gradient * restraint * logSlope;
        precision = evidence.Secant * restraint * logSlope * logSlope;
    }
}
