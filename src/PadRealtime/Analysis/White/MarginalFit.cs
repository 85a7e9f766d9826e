using MathNet.Numerics;
using PadRealtime.Numerics;

namespace PadRealtime.Analysis.White;

/// <summary>
/// Learns the mean, the variance and the carrier's variance from the marginal distribution of the data (Turner 2010,
/// 3.2.5.1). The data are the powers of short cells, which say more than single samples and are the same for any
/// carrier. They are gathered in a histogram, so the search costs the same at any length.
/// </summary>
internal sealed class MarginalFit
{
    private const int Bins = 96;

    /// <summary>Keeps logarithms finite. Any more, and rare events would be written off as outliers.</summary>
    private const double LeastChance = 1e-300;

    /// <summary>Broad priors on the three, since different settings can give almost the same distribution.</summary>
    private const double MeanSpread = 3, LogDeviationSpread = 1, LogScaleSpread = 4;

    /// <summary>Neighbouring cells share an envelope, so they are not independent evidence of it.</summary>
    private const double CellWorth = 0.25;

    private static readonly double[] Deviations = [0.03, 0.3, 1, 3];

    private readonly EnvelopeLink _link;
    private readonly double _logRms;
    private readonly double[] _histogram = new double[Bins], _edges = new double[Bins - 1];

    /// <summary>For each bin of observed power, its chance under each bin of the envelope.</summary>
    private readonly double[][] _chances = [.. Enumerable.Range(0, Bins).Select(_ => new double[Bins])];

    private MarginalFit(Cells cells, EnvelopeLink link, double noisePower)
    {
        double fullest = cells.Count.Max();
        int[] heard = [.. Enumerable.Range(0, cells.Length).Where(i => cells.Count[i] > fullest / 2)];
        double[] levels = Array.ConvertAll(heard, i => 0.5 * Math.Log(cells.Power[i]));
        (_link, _logRms) = (link, 0.5 * Math.Log(heard.Average(i => cells.Power[i])));

        // Bins of log amplitude. The end bins take the model's tails, so they must be clear of the data. Under noise,
        // the envelope may lie far below anything observed.
        double count = heard.Average(i => cells.Count[i]);
        double margin = Math.Min(2, 3 / Math.Sqrt(count)) + (0.04 * (levels.Max() - levels.Min()));
        double lowest = levels.Min() - margin - (noisePower > 0 ? 3 : 0);
        double width = (levels.Max() + margin - lowest) / Bins;
        foreach (double level in levels)
        {
            _histogram[(int)((level - lowest) / width)] += CellWorth;
        }

        double shape = Math.Min(count, 1 / (width * width)) / 2;
        for (int j = 0; j < Bins; j++)
        {
            double expected = 0.5 * Math.Log(Math.Exp(2 * (lowest + ((j + 0.5) * width))) + noisePower);
            for (int i = 0; i < Bins; i++)
            {
                // The gamma density of the cell's power, in log power.
                double logRatio = 2 * (lowest + ((i + 0.5) * width) - expected);
                _chances[i][j] = Math.Exp(shape * (1 + logRatio - Math.Exp(logRatio)));
            }
        }

        for (int j = 1; j < Bins; j++)
        {
            _edges[j - 1] = Math.Exp(lowest + (j * width) - _logRms);
        }
    }

    /// <summary>Replaces the three marginal parameters.</summary>
    public static DemodulationParameters Learn(
        Cells cells, EnvelopeLink link, double noisePower, DemodulationParameters rest)
    {
        var fit = new MarginalFit(cells, link, noisePower);

        // The likelihood has several peaks, so start on both sides of the softplus's bend.
        double[] best = new[] { fit.ClimbFrom(-2), fit.ClimbFrom(2) }.MinBy(point => fit.Cost(point))!;

        // The exponential's mean is only a second scale.
        (double shift, double logScale) =
            link == EnvelopeLink.Exponential ? (0, best[0] + best[2]) : (best[0], best[2]);
        return rest with
        {
            Mean = shift,
            Variance = Math.Exp(2 * best[1]),
            CarrierVariance = Math.Exp(2 * (logScale + fit._logRms)),
        };
    }

    private double[] ClimbFrom(double mean)
    {
        double[] point = Deviations
            .Select(deviation => new[] { mean, Math.Log(deviation), -Math.Log(_link.Apply(mean + deviation)) })
            .MinBy(start => Cost(start))!;
        Lbfgs.Minimise(CostAndGradient, point, 60, 1e-4);
        return point;
    }

    /// <summary>Eq. 3.36, at a mean, a log deviation, and a log carrier deviation over the sound's RMS.</summary>
    private double Cost(ReadOnlySpan<double> point)
    {
        (double mean, double deviation, double scale) = (point[0], Math.Exp(point[1]), Math.Exp(point[2]));
        Span<double> masses = stackalloc double[Bins];
        (double below, double above) = (0, 1);
        for (int j = 0; j < Bins - 1; j++)
        {
            double z = (_link.Invert(_edges[j] / scale) - mean) / deviation;

            // Differences of the nearer tail, which keep their precision far out.
            double tail = 0.5 * SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));
            masses[j] = z < 0 ? tail - below : above - tail;
            (below, above) = z < 0 ? (tail, 1 - tail) : (1 - tail, tail);
        }

        masses[^1] = above;
        double cost = Penalty(mean / MeanSpread) + Penalty(point[1] / LogDeviationSpread)
            + Penalty(point[2] / LogScaleSpread);
        for (int i = 0; i < Bins; i++)
        {
            cost -= _histogram[i] * Math.Log(Spans.Dot(masses, _chances[i]) + LeastChance);
        }

        return cost;

        static double Penalty(double z) => 0.5 * z * z;
    }

    private double CostAndGradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        const double Step = 1e-6;
        double cost = Cost(point);
        for (int i = 0; i < point.Length; i++)
        {
            double[] moved = [.. point];
            moved[i] += Step;
            gradient[i] = (Cost(moved) - cost) / Step;
        }

        return cost;
    }
}
