using PadRealtime.Threading;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis.White;

/// <summary>
/// The most probable standardised envelope, and Laplace's approximation around it (Turner 2010, 3.2.4). The thesis
/// approximates the Hessian's determinant and inverse by Lanczos's method. Here it is banded, and they are exact.
/// </summary>
internal sealed class LaplacePosterior
{
    private const int MostSteps = 60, MostBacktracks = 20;

    /// <summary>Newton's method stops when a step gains fewer nats than this for each weight.</summary>
    private const double Tolerance = 1e-5;

    private readonly BandedPrior _prior;
    private readonly CellLikelihood _likelihood;
    private readonly SymmetricBand _hessian;
    private readonly double[][] _products;
    private readonly double[] _slopes, _weights;
    private readonly int _size;

    public LaplacePosterior(BandedPrior prior, CellLikelihood likelihood, ProgressScope scope)
    {
        (_prior, _likelihood, _products) = (prior, likelihood, prior.Products(1));
        _size = ((likelihood.Cells.Length - 1) / prior.Spacing) + prior.Reach;
        _hessian = new SymmetricBand(_size, prior.Reach);
        _weights = new double[_size + prior.Reach];
        _slopes = new double[likelihood.Cells.Length];

        // Start from the smooth process nearest to the guess, unless the mean itself is more probable.
        Mode = new double[_slopes.Length];
        double cost = Evaluate(_weights);
        likelihood.Guess(prior.Spacing).CopyTo(Mode, 0);
        likelihood.Cost(Mode, _slopes);
        Array.Clear(_slopes);
        cost = Approach(Peak(likelihood.Information), cost);
        for (int step = 0; step < MostSteps; step++)
        {
            scope.Report(step / (step + 4.0));
            double before = cost;
            cost = Approach(Peak(likelihood.Secant), cost);
            if (before - cost < Tolerance * _size)
            {
                break;
            }
        }

        LogEvidence = -cost - (0.5 * Factor(likelihood.Information)); // Eq. 3.38.
    }

    /// <summary>The most probable value in each cell.</summary>
    public double[] Mode { get; }

    /// <summary>The log marginal likelihood, but for a constant that depends on the cells alone.</summary>
    public double LogEvidence { get; }

    /// <summary>The mode on a ring of cells, with the tails that it has beyond both ends.</summary>
    public double[] ModeOnRing(int size)
    {
        double[] ring = new double[size];
        (int reach, int spacing) = (_prior.Reach, _prior.Spacing);
        double[] padded = [.. new double[reach], .. _weights];
        for (int i = 0; i < (_size + reach) * spacing; i++)
        {
            int cell = (i - (reach * spacing) + size) % size;
            ring[cell] += Dot(_prior.Heights[i % spacing], padded.AsSpan(i / spacing));
        }

        return ring;
    }

    /// <summary>Each cell's posterior variance.</summary>
    public double[] Variances()
    {
        Factor(_likelihood.Information);
        _hessian.Invert();
        double[][] products = _prior.Products(2);
        double[] variances = new double[Mode.Length];
        for (int i = 0; i < variances.Length; i++)
        {
            (int first, int phase) = Math.DivRem(i, _prior.Spacing);
            variances[i] = Math.Max(0, Dot(products[phase], _hessian.Rows(first, _prior.Reach)));
        }

        return variances;
    }

    /// <summary>The weights at the posterior's peak, were the likelihood quadratic with this curvature.</summary>
    private double[] Peak(double[] curvature)
    {
        Factor(curvature);
        double[] peak = new double[_weights.Length];
        for (int i = 0; i < Mode.Length; i++)
        {
            (int first, int phase) = Math.DivRem(i, _prior.Spacing);
            AddScaled(peak.AsSpan(first, _prior.Reach), (curvature[i] * Mode[i]) - _slopes[i], _prior.Heights[phase]);
        }

        _hessian.Solve(peak);
        return peak;
    }

    /// <summary>Moves as far towards the target as lowers the cost, and returns the new cost.</summary>
    private double Approach(double[] target, double cost)
    {
        for (int tries = 0; tries < MostBacktracks; tries++)
        {
            if (Evaluate(target) is var next && next <= cost)
            {
                target.CopyTo(_weights, 0);
                return next;
            }

            for (int i = 0; i < _size; i++)
            {
                target[i] = 0.5 * (target[i] + _weights[i]);
            }
        }

        return Evaluate(_weights);
    }

    /// <summary>The negative log joint. The mode and the likelihood's derivatives move to these weights.</summary>
    private double Evaluate(double[] weights)
    {
        for (int i = 0; i < Mode.Length; i++)
        {
            (int first, int phase) = Math.DivRem(i, _prior.Spacing);
            Mode[i] = Dot(_prior.Heights[phase], weights.AsSpan(first));
        }

        return _likelihood.Cost(Mode, _slopes) + _prior.Cost(weights.AsSpan(0, _size));
    }

    /// <summary>Factors the Hessian, and returns the log of its determinant over the prior's (eq. 3.37).</summary>
    private double Factor(double[] curvature)
    {
        _hessian.Clear();
        double priorLogDeterminant = _prior.AddPrecision(_hessian, _size);
        for (int i = 0; i < curvature.Length; i++)
        {
            (int first, int phase) = Math.DivRem(i, _prior.Spacing);
            AddScaled(_hessian.Rows(first, _prior.Reach), curvature[i], _products[phase]);
        }

        return _hessian.Factor(leastPivot: 1e-6) - priorLogDeterminant;
    }
}
