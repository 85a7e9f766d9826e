using PadRealtime.Threading;

namespace PadRealtime.Numerics;

/// <summary>L-BFGS with a diagonal preconditioner, progress and cancellation.</summary>
internal static class Optimiser
{
    /// <param name="objective">The function to minimise.</param>
    /// <param name="point">The start, which becomes the result.</param>
    /// <param name="scales">For each coordinate, about one over the root of the curvature.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="tolerance">A step that gains less than this is the last.</param>
    /// <param name="scope">Hears of each evaluation.</param>
    public static void Minimise(
        Objective objective, double[] point, double[] scales, int steps, double tolerance, ProgressScope scope)
    {
        double[] start = [.. point], move = new double[point.Length];
        int evaluations = 0;
        Lbfgs.Minimise(Scaled, move, steps, tolerance);
        MoveBy(move);

        double Scaled(ReadOnlySpan<double> trial, Span<double> gradient)
        {
            scope.Report(Math.Min(1, (double)evaluations++ / steps));
            MoveBy(trial);
            double value = objective(point, gradient);
            Spans.Multiply(gradient, scales);
            return value;
        }

        void MoveBy(ReadOnlySpan<double> trial)
        {
            trial.CopyTo(point);
            Spans.Multiply(point, scales);
            Spans.AddScaled(point, 1, start);
        }
    }
}
