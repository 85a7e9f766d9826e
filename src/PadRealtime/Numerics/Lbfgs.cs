using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Numerics;

/// <summary>A function to minimise. It returns its value at a point, and writes its gradient there.</summary>
internal delegate double Objective(ReadOnlySpan<double> point, Span<double> gradient);

/// <summary>Limited-memory BFGS with a backtracking line search. It allocates.</summary>
internal static class Lbfgs
{
    private const int Memory = 12, MostBacktracks = 30;
    private const double SufficientFall = 1e-4;

    /// <summary>Moves the point downhill until a step gains less than the tolerance, or the steps run out.</summary>
    public static void Minimise(Objective objective, double[] point, int steps, double tolerance)
    {
        double[] gradient = new double[point.Length];
        double value = objective(point, gradient);
        List<(double[] Move, double[] Bend)> history = [];
        for (int step = 0; step < steps; step++)
        {
            double[] uphill = Uphill(gradient, history), next = [.. point], nextGradient = new double[point.Length];
            double slope = Dot(gradient, uphill), nextValue = value, length = 1;
            for (int tries = 0; slope > 0 && tries < MostBacktracks; tries++, length /= 3)
            {
                point.CopyTo(next, 0);
                AddScaled(next, -length, uphill);
                nextValue = objective(next, nextGradient);
                if (nextValue <= value - (SufficientFall * length * slope))
                {
                    break;
                }
            }

            if (!(nextValue < value))
            {
                return;
            }

            (double[] move, double[] bend) = (Difference(next, point), Difference(nextGradient, gradient));
            if (Dot(move, bend) > 0)
            {
                history = [.. history.TakeLast(Memory - 1), (move, bend)];
            }

            next.CopyTo(point, 0);
            if (value - nextValue < tolerance)
            {
                return;
            }

            (value, gradient) = (nextValue, nextGradient);
        }
    }

    /// <summary>The gradient times the inverse Hessian that the history implies: the two-loop recursion.</summary>
    private static double[] Uphill(double[] gradient, List<(double[] Move, double[] Bend)> history)
    {
        double[] rest = [.. gradient], shares = new double[history.Count], uphill = new double[gradient.Length];
        for (int i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(history[i].Move, rest) / Dot(history[i].Move, history[i].Bend);
            AddScaled(rest, -shares[i], history[i].Bend);
        }

        double scale = history is [.., var last]
            ? Dot(last.Move, last.Bend) / Dot(last.Bend, last.Bend)
            : 1 / Math.Sqrt(Dot(gradient, gradient));
        AddScaled(uphill, scale, rest);
        for (int i = 0; i < history.Count; i++)
        {
            (double[] move, double[] bend) = history[i];
            AddScaled(uphill, shares[i] - (Dot(bend, uphill) / Dot(move, bend)), move);
        }

        return uphill;
    }

    private static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
}
