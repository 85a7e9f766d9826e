using PadRealtime.Threading;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis.Baselines;

/// <summary>
/// Convex demodulation's dual on some of the samples: weights λ ≥ 0 and slacks s = Σ λ − |y| ≥ 0 with λ s = 0, by a
/// primal-dual interior-point method. Σ is banded, so a step takes linear time.
/// </summary>
internal sealed class ContactProblem
{
    private const double Gap = 1e-13, Nugget = 1e-9, Centring = 0.1, ToBoundary = 0.99;
    private const int MostSteps = 200;

    private readonly double[] _heights;
    private readonly SymmetricBand _covariance, _newton;
    private readonly int _width;

    /// <param name="places">The samples, in order.</param>
    /// <param name="heights">|y| at each, above zero.</param>
    /// <param name="kernel">The covariance at each lag from zero; it is zero beyond.</param>
    public ContactProblem(int[] places, double[] heights, double[] kernel)
    {
        int Reach(int i) => places.Skip(i).TakeWhile(place => place - places[i] < kernel.Length).Count();
        int[] reaches = [.. Enumerable.Range(0, places.Length).Select(Reach)];
        (_heights, _width) = (heights, reaches.Max());
        (_covariance, _newton) = (new(places.Length, _width), new(places.Length, _width));
        for (int i = 0; i < places.Length; i++)
        {
            for (int d = 0; d < reaches[i]; d++)
            {
                _covariance.Rows(i)[d] = kernel[places[i + d] - places[i]] + (d == 0 ? Nugget : 0);
            }
        }
    }

    /// <summary>The weights, and some zeros after them.</summary>
    public double[] Solve(ProgressScope scope)
    {
        double[] Padded() => new double[_heights.Length + _width];
        (double[] weights, double[] slacks, double[] step, double[] slackStep) =
            (Padded(), Padded(), Padded(), Padded());

        // No entry of Σ is negative and its diagonal is one, so this start is strictly feasible.
        AddScaled(weights.AsSpan(0, _heights.Length), 2, _heights);
        _covariance.Multiply(weights, slacks);
        AddScaled(slacks.AsSpan(0, _heights.Length), -1, _heights);

        // Each product λ s falls from its own start, so quiet sound is solved as exactly as loud.
        double[] starts = [.. _heights.Select((_, i) => weights[i] * slacks[i])];
        double gap = 1, length = 1;
        for (int n = 0; n < MostSteps && gap > Gap; n++)
        {
            scope.ThrowIfCancelled();
            double target = gap * Math.Max(Centring, (1 - length) * (1 - length));

            // Newton's matrix is Σ + diag(s / λ).
            _covariance.CopyTo(_newton);
            for (int i = 0; i < starts.Length; i++)
            {
                step[i] = (target * starts[i] / weights[i]) - slacks[i];
                _newton.Rows(i)[0] += slacks[i] / weights[i];
            }

            _newton.Factor(leastPivot: Nugget);
            _newton.Solve(step);
            _covariance.Multiply(step, slackStep);
            length = Math.Min(Room(weights, step), Room(slacks, slackStep));
            AddScaled(weights, length, step);
            AddScaled(slacks, length, slackStep);
            gap = starts.Select((start, i) => weights[i] * slacks[i] / start).Average();
        }

        return weights;
    }

    /// <summary>The longest step, up to a whole one, that keeps every value above zero.</summary>
    private static double Room(double[] values, double[] step)
    {
        double length = 1;
        for (int i = 0; i < values.Length; i++)
        {
            length = step[i] < 0 ? Math.Min(length, -ToBoundary * values[i] / step[i]) : length;
        }

        return length;
    }
}
