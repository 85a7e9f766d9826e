namespace PadRealtime.Textures.Learning;

/// <summary>Bends a link so that what is heard of its band changes by a given amount.</summary>
internal static class LinkFit
{
    /// <summary>The variance of a noise carrier's compressed envelope, over its squared mean.</summary>
    private const double CarrierVariance = 0.02;

    /// <summary>The standard deviation of the compressed envelope that a link makes, over its mean.</summary>
    public static double OwnDepth(float[] link) => Heard(link, carrierVariance: 0).Depth;

    /// <summary>
    /// A link whose heard depth and skew differ from this one's by these amounts, and whose mean square by this factor.
    /// The sum that predicts them ignores the filters and the release, which matters little for a difference.
    /// </summary>
    public static float[] Nudge(float[] link, double moreDepth, double moreSkew, double powerFactor)
    {
        (double depth, double skew) = Heard(link, CarrierVariance);
        float[] bent = new float[link.Length];
        double Cost(double[] bends)
        {
            Bend(link, bends, bent);
            (double newDepth, double newSkew) = Heard(bent, CarrierVariance);
            return Math.Pow((newDepth - depth - moreDepth) / (0.02 * depth), 2)
                + Math.Pow((newSkew - skew - moreSkew) / (0.05 * (1 + Math.Abs(skew))), 2)
                + (4 * ((bends[0] * bends[0]) + (bends[1] * bends[1]) + (bends[2] * bends[2])));
        }

        double[] best = [0, 0, 0], tried = [0, 0, 0];
        double least = Cost(best);
        for (double step = 0.16; step > 0.004; step /= 2)
        {
            for (int trial = 0; trial < 4 * best.Length; trial++)
            {
                best.CopyTo(tried, 0);
                tried[trial / 2 % best.Length] += trial % 2 == 0 ? step : -step;
                if (Cost(tried) is var cost && cost < least)
                {
                    (best, tried, least) = (tried, best, cost);
                }
            }
        }

        Bend(link, best, bent);
        double power = Math.Clamp(Link.Moment(link, 2) * powerFactor, 0.01, 4);
        double shift = 0.5 * Math.Log(power / Link.Moment(bent, 2));
        return [.. bent.Select(value => (float)Math.Clamp(value + shift, Link.Lowest, Link.Highest))];
    }

    /// <summary>
    /// Scales the link's slopes, adds to all of them, and adds to those of its peaks. It still rises.
    /// </summary>
    private static void Bend(float[] link, double[] bends, float[] bent)
    {
        bent[0] = link[0];
        for (int knot = 1; knot < link.Length; knot++)
        {
            double peak = Math.Clamp((Link.DriveAt(knot) - 1) / 1.5, 0, 1);
            double rise = ((link[knot] - link[knot - 1]) * (1 + bends[0]))
                + (Link.Spacing * ((0.5 * bends[1]) + (3 * peak * bends[2])));
            bent[knot] = bent[knot - 1] + (float)Math.Max(0, rise);
        }
    }

    private static (double Depth, double Skew) Heard(float[] link, double carrierVariance)
    {
        double mean = Link.Moment(link, Cochlea.Compression);
        double second = Link.Moment(link, 2 * Cochlea.Compression) * (1 + carrierVariance) / (mean * mean);
        double third = Link.Moment(link, 3 * Cochlea.Compression) * (1 + (3 * carrierVariance)) / (mean * mean * mean);
        double depth = Math.Sqrt(Math.Max(second - 1, 1e-12));
        return (depth, (third - (3 * second) + 2) / (depth * depth * depth));
    }
}
