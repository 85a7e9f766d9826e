using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis;

/// <summary>What the covariance of the transformed envelopes (Turner, 3.68) says about the bands together.</summary>
internal static class Comodulation
{
    /// <summary>The share of the variance that defines the dimensionality (3.5.5.3).</summary>
    private const double KeptShare = 0.99;

    /// <summary>A band that does not vary is correlated with no other.</summary>
    public static double[][] Correlation(double[][] covariance) => [.. covariance.Select((row, i) => row.Select(
        (value, j) => i == j ? 1 : value == 0 ? 0 : value / Math.Sqrt(row[i] * covariance[j][j])).ToArray())];

    public static PrincipalComponent[] Principal(double[][] covariance)
    {
        (double Variance, double[] Direction)[] axes = Eigensolver.PrincipalAxes(covariance);
        double total = axes.Sum(axis => axis.Variance);
        return [.. axes.Select(axis =>
            new PrincipalComponent(axis.Variance, total > 0 ? axis.Variance / total : 0, axis.Direction))];
    }

    public static int Dimensionality(IReadOnlyList<PrincipalComponent> components)
    {
        int count = 0;
        for (double share = 0; share < KeptShare && count < components.Count && components[count].Share > 0; count++)
        {
            share += components[count].Share;
        }

        return count;
    }

    /// <summary>Whitens the components, then finds the directions in which the slope varies least (5.1.2).</summary>
    /// <param name="components">Those to keep, all with some variance.</param>
    /// <param name="slopes">The covariance of the transformed envelopes' change in a millisecond.</param>
    public static SlowFeature[] Slow(PrincipalComponent[] components, double[][] slopes)
    {
        if (components.Length == 0)
        {
            return [];
        }

        double[][] whiteners = Scaled(-0.5), patterns = Scaled(0.5);
        double[][] images = [.. whiteners.Select(w => slopes.Select(row => Dot(row, w)).ToArray())];
        double[][] whitened = [.. whiteners.Select(w => images.Select(image => Dot(w, image)).ToArray())];
        var axes = Eigensolver.PrincipalAxes(whitened);
        return [.. Enumerable.Reverse(axes).Where(axis => axis.Variance > 0).Select(axis =>
        {
            double sign = Math.Sign(Combine(patterns, axis.Direction).MaxBy(Math.Abs));
            double timescale = 1 / Math.Sqrt(axis.Variance);
            return new SlowFeature(timescale, Mix(whiteners, axis.Direction), Mix(patterns, axis.Direction));

            double[] Mix(double[][] vectors, double[] amounts) => [.. Combine(vectors, amounts).Select(x => sign * x)];
        })];

        double[][] Scaled(double power) =>
            [.. components.Select(each => each.Weights.Select(w => w * Math.Pow(each.Variance, power)).ToArray())];
    }

    private static double[] Combine(double[][] vectors, double[] amounts) =>
        [.. vectors[0].Select((_, band) => vectors.Select((vector, k) => amounts[k] * vector[band]).Sum())];
}
