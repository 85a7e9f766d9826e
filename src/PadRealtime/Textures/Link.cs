namespace PadRealtime.Textures;

/// <summary>
/// The rising curve from a band's Gaussian drive to its log amplitude, which sets the band's depth and skew. The
/// thesis's softplus is one such curve. It is given at knots, straight between them, and level beyond the ends.
/// </summary>
internal static class Link
{
    public const int Knots = 17;
    public const float First = -4, Spacing = 0.5f;

    /// <summary>The range of its values.</summary>
    public const float Lowest = -16, Highest = 6;

    private const int PointsPerKnot = 4;

    private static readonly double[] Chances = Normalise(
        [.. Enumerable.Range(0, ((Knots - 1) * PointsPerKnot) + 1)
            .Select(i => Math.Exp(-0.5 * Math.Pow(First + (i * Spacing / PointsPerKnot), 2)))]);

    public static double DriveAt(int knot) => First + (knot * Spacing);

    /// <summary>The mean of amplitude to a power.</summary>
    public static double Moment(ReadOnlySpan<float> link, double power)
    {
        double sum = Chances[^1] * Math.Exp(power * link[^1]), value = Math.Exp(power * link[0]);
        for (int knot = 0; knot < Knots - 1; knot++)
        {
            double ratio = Math.Exp(power * (link[knot + 1] - link[knot]) / PointsPerKnot);
            for (int i = 0; i < PointsPerKnot; i++, value *= ratio)
            {
                sum += Chances[(knot * PointsPerKnot) + i] * value;
            }
        }

        return sum;
    }

    private static double[] Normalise(double[] weights) => [.. weights.Select(weight => weight / weights.Sum())];
}
