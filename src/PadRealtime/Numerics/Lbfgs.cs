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
        // Vectors are reused, since a long recording's would be hundreds of megabytes of garbage.
        double[] Fresh() => new double[point.Length];
        double[] gradient = Fresh(), uphill = Fresh(), next = Fresh(), nextGradient = Fresh();
        double[] move = Fresh(), bend = Fresh();
        double value = objective(point, gradient);
        List<(double[] Move, double[] Bend)> history = [];
        for (int step = 0; step < steps; step++)
        {
            Uphill(gradient, history, uphill);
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

            Subtract(next, point, move);
            Subtract(nextGradient, gradient, bend);
            if (Dot(move, bend) > 0)
            {
                history.Add((move, bend));
                (move, bend) = history.Count > Memory ? history[0] : (Fresh(), Fresh());
                history.RemoveRange(0, Math.Max(0, history.Count - Memory));
            }

            next.CopyTo(point, 0);
            if (value - nextValue < tolerance)
            {
                return;
            }

            (value, gradient, nextGradient) = (nextValue, nextGradient, gradient);
        }
    }

    /// <summary>The gradient times the inverse Hessian that the history implies: the two-loop recursion.</summary>
    private static void Uphill(double[] gradient, List<(double[] Move, double[] Bend)> history, double[] uphill)
    {
        double[] shares = new double[history.Count];
        gradient.CopyTo(uphill, 0);
        for (int i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(history[i].Move, uphill) / Dot(history[i].Move, history[i].Bend);
            AddScaled(uphill, -shares[i], history[i].Bend);
        }

        double scale = history is [.., var last]
            ? Dot(last.Move, last.Bend) / Dot(last.Bend, last.Bend)
            : 1 / Math.Sqrt(Dot(gradient, gradient));
        foreach (ref double value in uphill.AsSpan())
        {
            value *= scale;
        }

        for (int i = 0; i < history.Count; i++)
        {
            (double[] move, double[] bend) = history[i];
            AddScaled(uphill, shares[i] - (Dot(bend, uphill) / Dot(move, bend)), move);
        }
    }

    private static void Subtract(double[] a, double[] b, double[] difference)
    {
        a.CopyTo(difference, 0);
        AddScaled(difference, -1, b);
    }
}
