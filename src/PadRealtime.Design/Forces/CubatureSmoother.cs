using PadRealtime.Numerics;
using PadRealtime.Threading;
using static PadRealtime.Design.Forces.ForceUnknowns;

namespace PadRealtime.Design.Forces;

/// <summary>
/// The cubature Kalman filter and smoother on the augmented state of section 3.1: each force's u and the past of its
/// softplus, and each chosen band's amplitude and its past. It is the iterated kind, whose cubature points lie on a
/// guide, the last pass's posterior. Points on a prediction would see a flat softplus just before every attack.
/// </summary>
internal sealed class CubatureSmoother
{
    private readonly Observations _data;
    private readonly ForceUnknowns _model;
    private readonly int[] _bands;
    private readonly KalmanTape _tape;
    private readonly int _forceMemory, _bandMemory;
    private readonly Transition _latent = new(2), _force = new(1), _amplitude, _slopes;

    public CubatureSmoother(Observations data, ForceUnknowns model, int[] bands)
    {
        (_data, _model, _bands) = (data, model, bands);
        (_forceMemory, _bandMemory) = (model.Lags.Max() + 1, model.FeedbackDelays.LastOrDefault() + 1);
        int terms = 1 + model.FeedbackDelays.Length + (data.Forces * model.Lags.Length);
        int slots = (data.Forces * (2 + _forceMemory)) + (bands.Length * _bandMemory);
        int changes = 2 * (data.Forces + bands.Length) * data.Steps;
        (_amplitude, _slopes, _tape) = (new(terms), new(terms), new KalmanTape(slots, changes));
        Cost = (double)changes * (slots + 16) * (slots + 16);
    }

    /// <summary>In proportion to the time that a pass takes.</summary>
    public double Cost { get; }

    /// <summary>Filters, then smooths, and writes the slopes of the model's unknowns.</summary>
    /// <returns>The log marginal likelihood.</returns>
    public double Run(Beliefs guide, Beliefs posterior, ProgressScope scope)
    {
        _tape.Reset();
        for (int k = 0; k < _data.Steps; k++)
        {
            scope.ThrowIfCancelled();
            Filter(k, guide);
        }

        foreach (Unknowns unknowns in _model.Bands.Concat(_model.Noises).Concat(_model.Priors))
        {
            Array.Clear(unknowns.Slopes);
        }

        for (int k = _data.Steps - 1; k >= 0; k--)
        {
            scope.ThrowIfCancelled();
            SmoothBands(k, guide, posterior);
            SmoothForces(k, guide, posterior);
        }

        return _tape.LogLikelihood;
    }

    private void Filter(int k, Beliefs guide)
    {
        for (int r = 0; r < _data.Forces; r++)
        {
            _tape.Assign(Latent(r, k));
            _tape.Assign(Force(r, k, guide));
        }

        for (int i = 0; i < _bands.Length; i++)
        {
            _tape.Assign(Amplitude(i, k, Decays(_bands[i], k, guide).Left));
            _tape.Observe(AmplitudeSlot(i, k), _data.Values[_bands[i]][k], Noise(_bands[i], k));
        }
    }

    private void SmoothBands(int k, Beliefs guide, Beliefs posterior)
    {
        for (int i = _bands.Length - 1; i >= 0; i--)
        {
            int band = _bands[i];
            (posterior.Amplitudes[band][k], double byNoise) =
                _tape.UndoObserve(AmplitudeSlot(i, k), _data.Values[band][k], Noise(band, k));
            _model.Noises[band].Slopes[0] += byNoise * _data.Spread(band, k);

            (Cubature left, Cubature byDamping, Cubature byLinearity) = Decays(band, k, guide);
            _tape.UndoAssign(Amplitude(i, k, left), _slopes);
            double[] slopes = _model.Bands[band].Slopes;
            slopes[Damping] += Through(byDamping);
            slopes[Linearity] += Through(byLinearity);
            Spans.AddScaled(slopes.AsSpan(Feedback), 1, _slopes.Weights.AsSpan(1));

            double Through(Cubature change) => (_slopes.Offset * change.Offset) + (_slopes.Weights[0] * change.Slope)
                + (_slopes.Variance * 2 * left.Scatter * change.Scatter);
        }
    }

    private void SmoothForces(int k, Beliefs guide, Beliefs posterior)
    {
        for (int r = _data.Forces - 1; r >= 0; r--)
        {
            posterior.Forces[r][k] = Math.Max(0, _tape.SmoothedMean(ForceSlot(r, k)));
            _tape.UndoAssign(Force(r, k, guide), _slopes);
            posterior.Latents[r][k] = _tape.Smoothed(LatentSlot(r, k));
            _tape.UndoAssign(Latent(r, k), _slopes);
            Spans.AddScaled(
                RecursionAt(_model.Priors[r].Slopes, k),
                1,
                [_slopes.Offset, _slopes.Weights[0], _slopes.Weights[1], _slopes.Variance]);
        }
    }

    private Transition Latent(int r, int k)
    {
        Span<double> recursion = RecursionAt(_model.Priors[r].Values, k);
        (_latent.Target, _latent.Offset, _latent.Variance) = (LatentSlot(r, k), recursion[0], recursion[3]);
        (_latent.Slots[0], _latent.Weights[0]) = (LatentSlot(r, k - 1), recursion[1]);
        (_latent.Slots[1], _latent.Weights[1]) = (LatentSlot(r, k - 2), recursion[2]);
        return _latent;
    }

    private Transition Force(int r, int k, Beliefs guide) =>
        Begin(_force, ForceSlot(r, k), LatentSlot(r, k), guide.Latents[r][k].Softplus);

    /// <summary>Equation 5.</summary>
    private Transition Amplitude(int i, int k, Cubature left)
    {
        _model.Bands[_bands[i]].Values.AsSpan(Feedback).CopyTo(_amplitude.Weights.AsSpan(1));
        int term = 1;
        foreach (int delay in _model.FeedbackDelays)
        {
            _amplitude.Slots[term++] = AmplitudeSlot(i, k - 1 - delay);
        }

        for (int r = 0; r < _data.Forces; r++)
        {
            foreach (int lag in _model.Lags)
            {
                _amplitude.Slots[term++] = ForceSlot(r, k - lag);
            }
        }

        return Begin(_amplitude, AmplitudeSlot(i, k), AmplitudeSlot(i, k - 1), left);
    }

    private (Cubature Left, Cubature ByDamping, Cubature ByLinearity) Decays(int band, int k, Beliefs guide)
    {
        double[] values = _model.Bands[band].Values;
        Belief x = k > 0 ? guide.Amplitudes[band][k - 1] : default;
        Decay below = At(x.Mean - x.Reach), middle = At(x.Mean), above = At(x.Mean + x.Reach);
        return (
            Cubature.Of(x, below.Left, middle.Left, above.Left),
            Cubature.Of(x, below.ByDamping, middle.ByDamping, above.ByDamping),
            Cubature.Of(x, below.ByLinearity, middle.ByLinearity, above.ByLinearity));

        Decay At(double point) => Decay.Of(point, values[Damping], values[Linearity]);
    }

    private static Transition Begin(Transition step, int target, int source, Cubature function)
    {
        (step.Target, step.Slots[0], step.Weights[0]) = (target, source, function.Slope);
        (step.Offset, step.Variance) = (function.Offset, function.Scatter * function.Scatter);
        return step;
    }

    private static Span<double> RecursionAt(double[] prior, int k) =>
        prior.AsSpan(Math.Min(k, Recursions - 1) * RecursionSize, RecursionSize);

    private double Noise(int band, int k) => _model.Noises[band].Values[0] * _data.Spread(band, k);

    // Each delay line is a ring, in which a new value replaces the oldest.
    private static int LatentSlot(int r, int k) => (2 * r) + (k & 1);

    private int ForceSlot(int r, int k) =>
        (2 * _data.Forces) + (r * _forceMemory) + ((k + _forceMemory) % _forceMemory);

    private int AmplitudeSlot(int i, int k) =>
        (_data.Forces * (2 + _forceMemory)) + (i * _bandMemory) + ((k + _bandMemory) % _bandMemory);
}
