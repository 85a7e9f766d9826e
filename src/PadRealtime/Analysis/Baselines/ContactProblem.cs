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

    // The lower triangles, by row. A row starts at its first entry within the kernel's reach.
    private readonly double[][] _covariance, _factor;

    /// <param name="places">The samples, in order.</param>
    /// <param name="heights">|y| at each, above zero.</param>
    /// <param name="kernel">The covariance at each lag from zero; it is zero beyond.</param>
    public ContactProblem(int[] places, double[] heights, double[] kernel)
    {
        (_heights, _covariance, _factor) = (heights, new double[places.Length][], new double[places.Length][]);
        for (int i = 0, first = 0; i < places.Length; i++)
        {
            int place = places[i];
            while (place - places[first] >= kernel.Length)
            {
                first++;
            }

            _covariance[i] = [.. places[first..(i + 1)].Select(other => kernel[place - other])];
            _covariance[i][^1] += Nugget;
            _factor[i] = new double[_covariance[i].Length];
        }
    }

    public double[] Solve(Work work)
    {
        // No entry of Σ is negative and its diagonal is one, so this start is strictly feasible.
        double[] weights = [.. _heights.Select(height => 2 * height)], slacks = new double[weights.Length];
        Multiply(weights, slacks);
        AddScaled(slacks, -1, _heights);

        // Each product λ s falls from its own start, so quiet sound is solved as exactly as loud.
        double[] starts = [.. weights.Zip(slacks, (weight, slack) => weight * slack)];
        double[] step = new double[weights.Length], slackStep = new double[weights.Length];
        double gap = 1, length = 1;
        for (int n = 0; n < MostSteps && gap > Gap; n++)
        {
            work.ThrowIfCancelled();
            double target = gap * Math.Max(Centring, (1 - length) * (1 - length));
            for (int i = 0; i < step.Length; i++)
            {
                step[i] = (target * starts[i] / weights[i]) - slacks[i];
            }

            Factor(weights, slacks);
            Substitute(step);
            Multiply(step, slackStep);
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

    private int First(int row) => row + 1 - _covariance[row].Length;

    private void Multiply(double[] vector, double[] product)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            product[i] = Dot(_covariance[i], vector.AsSpan(First(i)));
            AddScaled(product.AsSpan(First(i)..i), vector[i], _covariance[i]);
        }
    }

    /// <summary>Cholesky's factor of Newton's matrix, Σ + diag(s / λ).</summary>
    private void Factor(double[] weights, double[] slacks)
    {
        for (int i = 0; i < _factor.Length; i++)
        {
            (double[] row, double[] given) = (_factor[i], _covariance[i]);
            for (int k = 0; k < row.Length - 1; k++)
            {
                double[] above = _factor[First(i) + k];
                row[k] = (given[k] - Dot(row.AsSpan(0, k), above.AsSpan(above.Length - 1 - k))) / above[^1];
            }

            row[^1] = Math.Sqrt(given[^1] + (slacks[i] / weights[i]) - Dot(row.AsSpan(..^1), row));
        }
    }

    private void Substitute(double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = (vector[i] - Dot(vector.AsSpan(First(i)..i), _factor[i])) / _factor[i][^1];
        }

        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] /= _factor[i][^1];
            AddScaled(vector.AsSpan(First(i)..i), -vector[i], _factor[i]);
        }
    }
}
