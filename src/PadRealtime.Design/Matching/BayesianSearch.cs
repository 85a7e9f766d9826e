using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Matching;

/// <summary>A point that was tried, and the function's value there.</summary>
internal sealed record Trial(double[] Point, double Value);

/// <summary>
/// Minimises a costly function on the unit cube, as in section 4 of Adiloglu et al. (2010): after a spread of first
/// points, each is the one of greatest expected improvement under a Gaussian process that is fitted to all before it.
/// </summary>
internal static class BayesianSearch
{
    public const int MostEvaluations = 300;

    private const int Candidates = 300, Climbers = 3, ClimbSteps = 100;

    /// <summary>
    /// How far a new point keeps from the old ones, at first and at last. A smooth process rounds off a sharp minimum,
    /// and would spend every trial in tiny steps on one side of it.
    /// </summary>
    private const double FirstClearance = 0.03, LastClearance = 0.002;

    /// <summary>Every trial, in order. The first is at <paramref name="start"/>.</summary>
    public static List<Trial> Minimise(
        Func<double[], double> function,
        double[] start,
        int evaluations,
        CounterRandom random,
        ProgressScope scope = default)
    {
        double[][] first = [start, .. LatinHypercube(Math.Max(2, evaluations / 3), start.Length, random[-1])];
        List<Trial> trials = [];
        GaussianProcess? process = null;
        for (int i = 0; i < evaluations; i++)
        {
            scope.Report((double)i / evaluations);
            double share = (double)(i - first.Length) / Math.Max(1, evaluations - first.Length);
            double clearance = FirstClearance * Math.Pow(LastClearance / FirstClearance, share);
            double[] point = i < first.Length ? first[i] : Propose(trials, ref process, clearance, random[i]);
            trials.Add(new Trial(point, function(point)));
        }

        return trials;
    }

    /// <summary>The mean of max(0, best − f) for a Gaussian f, which is η − Λ in equation 9.</summary>
    public static double ExpectedImprovement(double best, double mean, double variance)
    {
        double deviation = Math.Sqrt(Math.Max(variance, 1e-18)), z = (best - mean) / deviation;
        return deviation * ((z * Normal.CDF(0, 1, z)) + Normal.PDF(0, 1, z));
    }

    public static double[] RandomPoint(int dimensions, CounterRandom random) =>
        [.. Enumerable.Range(0, dimensions).Select(d => random[d].Uniform)];

    /// <summary>Points that have, along every axis, one in each of as many equal parts.</summary>
    private static IEnumerable<double[]> LatinHypercube(int count, int dimensions, CounterRandom random)
    {
        int[][] orders = [.. Enumerable.Range(0, dimensions).Select(
            d => Enumerable.Range(0, count).OrderBy(i => random[d][i].Uniform).ToArray())];
        return Enumerable.Range(0, count).Select(
            i => orders.Select((order, d) => (order[i] + random[d][i][0].Uniform) / count).ToArray());
    }

    private static double[] Propose(
        List<Trial> trials, ref GaussianProcess? process, double clearance, CounterRandom random)
    {
        double[] values = Standardise([.. trials.Select(trial => trial.Value)]);
        GaussianProcess fitted = process = GaussianProcess.Fit([.. trials.Select(t => t.Point)], values, process);
        double best = values.Min();

        // The improvement has a peak between most pairs of trials, and a narrow one beside the best.
        return Enumerable.Range(0, Candidates)
            .Select(i => Rate(RandomPoint(trials[0].Point.Length, random[0][i])))
            .OrderByDescending(candidate => candidate.Value)
            .Take(Climbers)
            .Append(Rate(trials.MinBy(trial => trial.Value)!.Point))
            .Select((candidate, i) => Climb(candidate, random[1][i]))
            .MaxBy(candidate => candidate.Value)!.Point;

        Trial Rate(double[] point)
        {
            double room = trials.Min(trial => MathNet.Numerics.Distance.Euclidean(trial.Point, point)) - clearance;
            (double mean, double variance) = fitted.Predict(point);
            return new Trial(point, room < 0 ? room : ExpectedImprovement(best, mean, variance));
        }

        Trial Climb(Trial top, CounterRandom moves)
        {
            for (int i = 0; i < ClimbSteps; i++)
            {
                (double stride, CounterRandom move) = (0.2 * Math.Pow(0.01, (double)i / ClimbSteps), moves[i]);
                Trial next = Rate([.. top.Point.Select((x, d) => Math.Clamp(x + (stride * move[d].Gaussian), 0, 1))]);
                top = next.Value > top.Value ? next : top;
            }

            return top;
        }
    }

    /// <summary>
    /// Zero mean and unit variance, after a logarithm that is nearly straight over the better half of the values. A
    /// few dreadful ones, such as silence gives, would otherwise set the scales.
    /// </summary>
    private static double[] Standardise(double[] values)
    {
        double least = values.Min(), knee = Math.Max(values.Median() - least, 1e-9);
        double[] warped = Array.ConvertAll(values, value => Math.Log(1 + ((value - least) / knee)));
        (double mean, double deviation) = warped.MeanStandardDeviation();
        return Array.ConvertAll(warped, value => (value - mean) / Math.Max(deviation, 1e-9));
    }
}
