using MathNet.Numerics.LinearAlgebra;
using static PadRealtime.Design.Forces.ForceUnknowns;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Design.Forces;

/// <summary>Fits one band's part of equation 5 to its envelope by least squares, as if the forces were known.</summary>
internal sealed class BandRegression(Observations data, ForceUnknowns model, int band, double[][] forces)
{
    private const int MostTrials = 25;

    private readonly Unknowns _unknowns = model.Bands[band];

    /// <summary>Levenberg and Marquardt's method.</summary>
    /// <returns>The noise that is left, on the scale of <see cref="Observations.Spread"/>.</returns>
    public double Solve()
    {
        (double error, Matrix<double> slope, Matrix<double> curvature) = Measure();
        double caution = 1e-3 * curvature.Trace();
        for (int trial = 0; trial < MostTrials; trial++)
        {
            double[] before = _unknowns.Free;
            Matrix<double> ridge = Matrix<double>.Build.DenseDiagonal(before.Length, caution + (1e-3 * error) + 1e-12);
            Matrix<double> move = (curvature + ridge).Solve(slope);
            _unknowns.MoveTo([.. before.Select((value, i) => value + move[i, 0])]);
            (double Error, Matrix<double>, Matrix<double>) next = Measure();
            if (next.Error < error)
            {
                ((error, slope, curvature), caution) = (next, caution / 4);
            }
            else
            {
                _unknowns.MoveTo(before);
                caution *= 8;
            }
        }

        return error / data.Steps;
    }

    /// <summary>The squared error, and half its downward slope and Gauss–Newton curvature.</summary>
    public (double Error, Matrix<double> Slope, Matrix<double> Curvature) Measure()
    {
        (double[] x, double[][] slopes) = Simulate();
        double[] weights = [.. x.Select((_, k) => 1 / Math.Sqrt(data.Spread(band, k)))];
        double[] errors = [.. x.Select((value, k) => (data.Values[band][k] - value) * weights[k])];
        Array.ForEach(slopes, row => Multiply(row, weights));
        Matrix<double> jacobian = _unknowns.Jacobian();
        Matrix<double> Project(int columns, Func<int, int, double> entry) =>
            jacobian.TransposeThisAndMultiply(Matrix<double>.Build.Dense(slopes.Length, columns, entry));
        return (
            Dot(errors, errors),
            Project(1, (i, _) => Dot(slopes[i], errors)),
            Project(slopes.Length, (i, j) => Dot(slopes[i], slopes[j])) * jacobian);
    }

    /// <summary>The band's response, and its slope in each value, which obeys the same recursion.</summary>
    private (double[] Response, double[][] Slopes) Simulate()
    {
        double[] values = _unknowns.Values, x = new double[data.Steps];
        double[][] slopes = [.. values.Select(_ => new double[data.Steps])];
        for (int k = 0; k < x.Length; k++)
        {
            var decay = Decay.Of(Past(x, k - 1), values[Damping], values[Linearity]);
            (x[k], slopes[Damping][k], slopes[Linearity][k]) = (decay.Left, decay.ByDamping, decay.ByLinearity);
            int term = Feedback;
            foreach (int delay in model.FeedbackDelays)
            {
                Add(Past(x, k - 1 - delay));
            }

            foreach (double[] force in forces)
            {
                foreach (int lag in model.Lags)
                {
                    Add(Past(force, k - lag));
                }
            }

            foreach (double[] slope in slopes)
            {
                double sum = slope[k] + (decay.ByAmplitude * Past(slope, k - 1));
                for (int p = 0; p < model.FeedbackDelays.Length; p++)
                {
                    sum += values[Feedback + p] * Past(slope, k - 1 - model.FeedbackDelays[p]);
                }

                slope[k] = sum;
            }

            void Add(double input)
            {
                x[k] += values[term] * input;
                slopes[term++][k] = input;
            }
        }

        return (x, slopes);
    }

    private static double Past(double[] series, int k) => k < 0 ? 0 : series[k];
}
