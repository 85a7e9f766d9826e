using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.Cascades;

/// <summary>
/// The spectrum of a sound's log level, which finds the levels of a cascade. The logarithm of a product of modulators
/// is a sum of independent processes (Turner 2010, eq. 4.5), so their spectra add, over a flat floor that the carrier
/// leaves. Times are in blocks.
/// </summary>
internal sealed class LevelSpectrum
{
    public const double ShortestTimescale = 2;

    /// <summary>Two levels closer than this in time-scale are one process with a different spectrum.</summary>
    private const double LeastRatio = 4.5;

    /// <summary>What a level must add to the log-likelihood, and its least variance: a depth of 0.1.</summary>
    private const double LeastEvidence = 3.5, LeastVariance = 0.01;

    private const int MostBands = 160;

    /// <summary>
    /// ln softplus(x) is nearly linear in x. Its part of order n has the covariance of x to the power n, and so a
    /// time-scale shorter by √n (Mehler's formula). These are typical shares of the variance.
    /// </summary>
    private static readonly double[] OrderShares = [0.9, 0.08, 0.012, 0.004, 0.002, 0.001, 0.0006, 0.0004];

    private readonly List<(double Frequency, double Power, int Count)> _bands = [];
    private readonly double _logRange;

    /// <param name="blocks">At least 32.</param>
    public LevelSpectrum(Cells blocks)
    {
        double[] logLevels = LogLevels(blocks);
        double observedShare = blocks.Count.Average(count => count > 0 ? 1 : 0);

        // A mirror image joins the ends without a step.
        int length = logLevels.Length;
        Complex[] ring = [.. logLevels.Concat(logLevels.Reverse()).Select(level => new Complex(level, 0))];
        Fourier.Forward(ring);
        for (int band = 1, first = 1; band <= MostBands; band++)
        {
            int end = (int)Math.Round(Math.Pow(length, (double)band / MostBands));
            if (end > first)
            {
                double power = ring[first..end].Average(bin => bin.Magnitude * bin.Magnitude) / (2 * observedShare);
                _bands.Add((Math.PI * (first + end - 1) / (2.0 * length), power + 1e-12, end - first));
                first = end;
            }
        }

        _logRange = Math.Log(length / 4.0 / ShortestTimescale);
    }

    /// <summary>The logarithm of each cell's RMS, with straight lines across gaps.</summary>
    public static double[] LogLevels(Cells cells)
    {
        double[] levels = Array.ConvertAll(cells.Power, power => 0.5 * Math.Log(power));
        for (int next = 0, last = -1; next <= levels.Length; next++)
        {
            if (next == levels.Length || cells.Count[next] > 0)
            {
                (double from, double to) = (levels[last < 0 ? next : last], levels[next < levels.Length ? next : last]);
                for (int i = last + 1; i < next; i++)
                {
                    levels[i] = double.Lerp(from, to, (double)(i - last) / (next - last));
                }

                last = next;
            }
        }

        return levels;
    }

    /// <summary>
    /// Starts with more levels than a sound can have, over every time-scale, and prunes them one at a time (4.4).
    /// </summary>
    /// <param name="wanted">How many to leave, or null for as many as the sound supports.</param>
    /// <param name="scope">Hears of each level that goes.</param>
    public Fit Prune(int? wanted, ProgressScope scope)
    {
        int count = Math.Max(wanted ?? 0, (int)Math.Ceiling(_logRange));
        Fit fit = Refit(_bands[^1].Power, Enumerable.Range(0, count).Select(level =>
            new Level(ShortestTimescale * Math.Exp(_logRange * (level + 0.5) / count), 0.1)));
        while (fit.Levels.Length > (wanted ?? 0))
        {
            scope.Report(1 - ((double)fit.Levels.Length / count));
            Fit whole = fit;
            Fit[] without = [.. whole.Levels.Select((_, level) =>
                Refit(whole.Floor, whole.Levels.Where((_, other) => other != level)))];
            fit = without
                .Where((rest, level) => wanted is not null || rest.Cost - whole.Cost < LeastEvidence
                    || IsRedundant(whole.Levels, level))
                .MinBy(rest => rest.Cost) ?? whole;
            if (fit == whole)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>
    /// Whittle's negative log-likelihood. The point is the log floor, then each level's log variance and the logit of
    /// its time-scale's place in the range.
    /// </summary>
    public double Cost(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Level[] levels = Decode(point);
        Span<double> slopes = stackalloc double[point.Length];
        double cost = 0;
        gradient.Clear();
        foreach ((double frequency, double power, int count) in _bands)
        {
            slopes.Clear();
            double expected = slopes[0] = Math.Exp(point[0]);
            for (int level = 0; level < levels.Length; level++)
            {
                double place = PlaceOf(levels[level].Timescale);
                for (int order = 1; order <= OrderShares.Length; order++)
                {
                    double part = levels[level].Density(frequency, order);
                    double width = frequency * levels[level].Timescale;
                    expected += part;
                    slopes[1 + (2 * level)] += part;
                    slopes[2 + (2 * level)] += part * (1 - (width * width / order)) * _logRange * place * (1 - place);
                }
            }

            cost += 0.5 * count * (Math.Log(expected) + (power / expected));
            Spans.AddScaled(gradient, 0.5 * count * (1 - (power / expected)) / expected, slopes);
        }

        return cost;
    }

    private static bool IsRedundant(Level[] levels, int level) => levels[level].Variance < LeastVariance
        || (level > 0 && levels[level].Timescale < LeastRatio * levels[level - 1].Timescale)
        || (level + 1 < levels.Length && levels[level + 1].Timescale < LeastRatio * levels[level].Timescale);

    private Fit Refit(double floor, IEnumerable<Level> levels)
    {
        // A level that has reached a limit has no gradient left, so each starts a little way inside.
        static double Logit(double share) => Math.Log(share / (1 - share));
        double[] point = [Math.Log(floor), .. levels.SelectMany(level => (double[])[
            Math.Log(Math.Max(level.Variance, 1e-3)), Logit(Math.Clamp(PlaceOf(level.Timescale), 0.02, 0.98))])];
        Lbfgs.Minimise(Cost, point, steps: 150, tolerance: 1e-4);
        double cost = Cost(point, new double[point.Length]);
        return new Fit([.. Decode(point).OrderBy(level => level.Timescale)], Math.Exp(point[0]), cost);
    }

    private double PlaceOf(double timescale) => Math.Log(timescale / ShortestTimescale) / _logRange;

    private Level[] Decode(ReadOnlySpan<double> point)
    {
        var levels = new Level[point.Length / 2];
        for (int level = 0; level < levels.Length; level++)
        {
            double place = 1 / (1 + Math.Exp(-point[2 + (2 * level)]));
            levels[level] = new(ShortestTimescale * Math.Exp(_logRange * place), Math.Exp(point[1 + (2 * level)]));
        }

        return levels;
    }

    /// <summary>A modulator's time-scale, and the variance of its logarithm.</summary>
    public readonly record struct Level(double Timescale, double Variance)
    {
        /// <summary>The spectrum of its logarithm, at a frequency in radians a block.</summary>
        public double Density(double frequency)
        {
            double sum = 0;
            for (int order = 1; order <= OrderShares.Length; order++)
            {
                sum += Density(frequency, order);
            }

            return sum;
        }

        public double Density(double frequency, int order)
        {
            double squared = Timescale * Timescale / order, exponent = 0.5 * frequency * frequency * squared;
            return exponent > 50
                ? 0
                : Variance * OrderShares[order - 1] * Math.Sqrt(Math.Tau * squared) * Math.Exp(-exponent);
        }
    }

    /// <summary>The levels from the fastest, the variance that the carrier adds, and the cost.</summary>
    public sealed record Fit(Level[] Levels, double Floor, double Cost);
}
