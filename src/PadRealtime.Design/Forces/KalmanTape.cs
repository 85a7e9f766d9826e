using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Design.Forces;

/// <summary>
/// A Kalman filter whose state changes one slot at a time, so that a delay line costs no copying. Undoing its steps
/// in reverse is the smoother, in the form that inverts nothing (Bryson and Frazier's), and gives the gradient of the
/// log marginal likelihood on the way. Each step is undone from one stored row, so no covariance is stored.
/// </summary>
internal sealed class KalmanTape
{
    private const int MostMegabytes = 640;

    private readonly int _size;
    private readonly double[] _mean, _tape, _first, _second;
    private readonly SymmetricMatrix _covariance;

    // What the data still to come say about the state: their log likelihood's slope and curvature in its mean.
    private readonly double[] _slope;
    private readonly SymmetricMatrix _curvature;

    private int _used;

    /// <exception cref="ArgumentException">The steps would take too much memory.</exception>
    public KalmanTape(int slots, int steps)
    {
        (_covariance, _curvature) = (new(slots), new(slots));
        _size = _covariance.Size;
        (_mean, _slope, _first, _second) = (new double[_size], new double[_size], new double[_size], new double[_size]);
        _tape = (long)steps * (_size + 2) * sizeof(double) <= MostMegabytes << 20
            ? new double[steps * (_size + 2)]
            : throw new ArgumentException($"so many bands and steps would take over {MostMegabytes} MB to fit");
    }

    public double LogLikelihood { get; private set; }

    /// <summary>Makes every slot exactly zero.</summary>
    public void Reset()
    {
        Array.Clear(_mean);
        Array.Clear(_slope);
        _covariance.Clear();
        _curvature.Clear();
        (_used, LogLikelihood) = (0, 0);
    }

    /// <summary>The prediction step for one slot.</summary>
    public void Assign(Transition step)
    {
        Span<double> saved = Push(), row = _first;
        _covariance[step.Target].CopyTo(saved);
        saved[^1] = _mean[step.Target];
        row.Clear();
        double mean = step.Offset, variance = step.Variance;
        for (int i = 0; i < step.Slots.Length; i++)
        {
            AddScaled(row, step.Weights[i], _covariance[step.Slots[i]]);
            mean += step.Weights[i] * _mean[step.Slots[i]];
        }

        for (int i = 0; i < step.Slots.Length; i++)
        {
            variance += step.Weights[i] * row[step.Slots[i]];
        }

        (_mean[step.Target], row[step.Target]) = (mean, variance);
        _covariance.SetCross(step.Target, row);
    }

    /// <summary>The update step for one slot, seen through noise.</summary>
    public void Observe(int slot, double value, double noise)
    {
        Span<double> saved = Push();
        _covariance[slot].CopyTo(saved);
        double variance = saved[^2] = saved[slot] + noise, surprise = saved[^1] = value - _mean[slot];
        LogLikelihood -= (Math.Log(Math.Tau * variance) + (surprise * surprise / variance)) / 2;
        Correct(saved[.._size], surprise / variance, -1 / variance);
    }

    /// <summary>Undoes an assignment, and writes the slope of the log likelihood in each of its numbers.</summary>
    public void UndoAssign(Transition step, Transition slopes)
    {
        Span<double> saved = Pop(), cross = _first, pull = _second;
        int target = step.Target;
        _covariance.SetCross(target, saved[.._size]);
        _mean[target] = saved[^1];

        double slope = _slope[target], curvature = _curvature[target][target];
        _curvature[target].CopyTo(cross);
        (_slope[target], cross[target]) = (0, 0);
        pull.Clear();
        _curvature.SetCross(target, pull);
        AddScaled(pull, -1, cross);
        for (int i = 0; i < step.Slots.Length; i++)
        {
            _slope[step.Slots[i]] += slope * step.Weights[i];
            cross[step.Slots[i]] += curvature * step.Weights[i] / 2;
            pull[step.Slots[i]] -= curvature * step.Weights[i];
        }

        AddScaled(pull, slope, _slope);
        (slopes.Offset, slopes.Variance) = (slope, ((slope * slope) - curvature) / 2);
        for (int i = 0; i < step.Slots.Length; i++)
        {
            slopes.Weights[i] = (slope * _mean[step.Slots[i]]) + Dot(pull, _covariance[step.Slots[i]]);
        }

        _curvature.AddCrosses(step.Slots, step.Weights, cross);
    }

    /// <summary>Undoes an observation.</summary>
    /// <returns>The slot's smoothed belief, and the slope of the log likelihood in the noise variance.</returns>
    public (Belief Smoothed, double Slope) UndoObserve(int slot, double value, double noise)
    {
        Span<double> saved = Pop(), row = saved[.._size];
        double variance = saved[^2], surprise = saved[^1];
        Correct(row, -surprise / variance, 1 / variance);
        double slope = (surprise - Dot(row, _slope)) / variance;
        double curvature = (1 + (_curvature.Multiply(row, _first) / variance)) / variance;
        _slope[slot] += slope;
        _curvature.AddCrosses([slot], [-1 / variance], _first);
        _curvature[slot][slot] += curvature;
        return (new(value - (noise * slope), noise * (1 - (noise * curvature))), ((slope * slope) - curvature) / 2);
    }

    /// <summary>While undoing: a slot's present value, given all the data.</summary>
    public Belief Smoothed(int slot) =>
        new(SmoothedMean(slot), _covariance[slot][slot] - _curvature.Multiply(_covariance[slot], _first));

    public double SmoothedMean(int slot) => _mean[slot] + Dot(_covariance[slot], _slope);

    private void Correct(ReadOnlySpan<double> row, double meanScale, double covarianceScale)
    {
        AddScaled(_mean, meanScale, row);
        _covariance.AddSquare(covarianceScale, row);
    }

    private Span<double> Push() => _tape.AsSpan(_used++ * (_size + 2), _size + 2);

    private Span<double> Pop() => _tape.AsSpan(--_used * (_size + 2), _size + 2);
}

/// <summary>The target slot becomes Offset + Σ Weights × Slots + noise of this variance.</summary>
internal sealed class Transition(int terms)
{
    public int Target { get; set; }

    public int[] Slots { get; } = new int[terms];

    public double[] Weights { get; } = new double[terms];

    public double Offset { get; set; }

    public double Variance { get; set; }
}
