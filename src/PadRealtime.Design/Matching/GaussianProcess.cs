using PadRealtime.Numerics;

namespace PadRealtime.Design.Matching;

/// <summary>
/// Regression with a zero mean, a squared-exponential covariance and white noise: equations 5 and 6 of Adiloglu et
/// al. (2010). Its hyperparameters are log σf, log σn and the log of each dimension's length-scale.
/// </summary>
internal sealed class GaussianProcess
{
    private readonly IReadOnlyList<double[]> _points;
    private readonly double[] _values, _weights, _precisions, _covariance;
    private readonly double _signal, _noise;
    private readonly Cholesky _factor;

    public GaussianProcess(IReadOnlyList<double[]> points, double[] values, double[] hyperparameters)
    {
        (_points, _values, Hyperparameters) = (points, values, hyperparameters);
        (_signal, _noise) = (Math.Exp(2 * hyperparameters[0]), Math.Exp(2 * hyperparameters[1]));
        _precisions = Array.ConvertAll(hyperparameters[2..], length => Math.Exp(-2 * length));
        _covariance = new double[Count * Count];
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                _covariance[(i * Count) + j] = Kernel(points[i], points[j]) + (i == j ? _noise : 0);
            }
        }

        (_factor, _weights) = (new Cholesky(Count), [.. values]);
        _factor.Factor(_covariance);
        _factor.Solve(_weights);
    }

    public double[] Hyperparameters { get; }

    /// <summary>Minus the log of the marginal likelihood.</summary>
    public double Cost => (Spans.Dot(_values, _weights) + _factor.LogDeterminant + (Count * Math.Log(Math.Tau))) / 2;

    private int Count => _values.Length;

    /// <summary>
    /// Maximises the marginal likelihood, from a fresh start and from an earlier fit. The hyperparameters are kept
    /// within bounds that suit points in the unit cube and values of unit variance.
    /// </summary>
    public static GaussianProcess Fit(IReadOnlyList<double[]> points, double[] values, GaussianProcess? earlier = null)
    {
        Bound[] bounds = [new(0.1, 10), new(0.001, 1), .. points[0].Select(_ => new Bound(0.02, 5))];
        double[] fresh = [0, Math.Log(0.1), .. points[0].Select(_ => Math.Log(0.3))];
        double[][] starts = earlier is null ? [fresh] : [fresh, earlier.Hyperparameters];
        return starts.Select(Descend).MinBy(process => process.Cost)!;

        GaussianProcess Descend(double[] start)
        {
            double[] free = [.. bounds.Select((bound, i) => bound.Release(start[i]))];
            Lbfgs.Minimise(CostAt, free, steps: 30, tolerance: 0.003);
            return At(free);
        }

        GaussianProcess At(double[] free) => new(points, values, [.. bounds.Select((bound, i) => bound.Hold(free[i]))]);

        double CostAt(ReadOnlySpan<double> free, Span<double> gradient)
        {
            GaussianProcess process = At(free.ToArray());
            double[] slopes = process.CostGradient();
            for (int i = 0; i < slopes.Length; i++)
            {
                gradient[i] = slopes[i] * bounds[i].Slope(free[i]);
            }

            return process.Cost;
        }
    }

    /// <summary>The posterior of the function, without the noise.</summary>
    public (double Mean, double Variance) Predict(double[] point)
    {
        Span<double> covariances = stackalloc double[Count], solved = stackalloc double[Count];
        for (int i = 0; i < Count; i++)
        {
            solved[i] = covariances[i] = Kernel(point, _points[i]);
        }

        _factor.Solve(solved);
        return (Spans.Dot(covariances, _weights), Math.Max(0, _signal - Spans.Dot(covariances, solved)));
    }

    /// <summary>∂Cost/∂θ = tr((K⁻¹ − ααᵀ) ∂K/∂θ) / 2, where α = K⁻¹y.</summary>
    public double[] CostGradient()
    {
        double[] gradient = new double[Hyperparameters.Length], row = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            Array.Clear(row);
            row[i] = 1;
            _factor.Solve(row);
            Spans.AddScaled(row, -_weights[i], _weights);
            gradient[0] += row[i] * _signal;
            gradient[1] += row[i] * _noise;
            for (int j = 0; j < i; j++)
            {
                (double[] a, double[] b) = (_points[i], _points[j]);
                double share = row[j] * _covariance[(i * Count) + j];
                gradient[0] += 2 * share;
                for (int d = 0; d < a.Length; d++)
                {
                    gradient[2 + d] += share * (a[d] - b[d]) * (a[d] - b[d]) * _precisions[d];
                }
            }
        }

        return gradient;
    }

    private double Kernel(double[] a, double[] b)
    {
        double sum = 0;
        for (int d = 0; d < a.Length; d++)
        {
            sum += (a[d] - b[d]) * (a[d] - b[d]) * _precisions[d];
        }

        // The cap keeps products of far points' covariances out of the denormal range.
        return _signal * Math.Exp(-Math.Min(sum / 2, 100));
    }

    /// <summary>Maps any number to the log of a value between two limits.</summary>
    private readonly struct Bound(double least, double most)
    {
        private readonly double _middle = Math.Log(least * most) / 2, _radius = Math.Log(most / least) / 2;

        public double Hold(double free) => _middle + (_radius * Math.Tanh(free));

        public double Slope(double free) => _radius * (1 - Math.Pow(Math.Tanh(free), 2));

        /// <summary>Stays off the limits, where there is no slope to come back by.</summary>
        public double Release(double held) => Math.Atanh(Math.Clamp((held - _middle) / _radius, -0.98, 0.98));
    }
}
