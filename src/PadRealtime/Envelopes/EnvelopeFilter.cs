using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// The causal estimate of log amplitude: a Kalman filter with one Laplace update a hop. It also learns the prior's mean
/// and variance as it goes, and finds the steps that no smooth prior can explain.
/// </summary>
internal sealed class EnvelopeFilter(Floats typicalCount)
{
    /// <summary>A hop is a step when its deviance is this many times the usual: about 5.5 standard deviations.</summary>
    private const float StepThreshold = 16;

    /// <summary>The threshold just after a step, whose first hop was probably part old level and part new.</summary>
    private const float SettlingThreshold = 3;

    /// <summary>The least usual deviance. With the threshold, it makes the smallest step about 4.5 dB.</summary>
    private const float LeastDeviance = 0.05f;

    private const float LeastVariance = 0.25f, MostVariance = 4;

    /// <summary>The prior's mean and variance are averages over this many time-scales, and at least a second.</summary>
    private const double Memory = 50;

    private readonly Floats _devianceRate = Min(All(0.01f), typicalCount / 30);
    private MaternFilter _state;
    private Correction _correction;
    private Floats _variance = Floats.One;
    private Floats _usualDeviance = All(0.5f);
    private float _hopsSeen;
    private bool _lost = true;

    public ref readonly MaternFilter State => ref _state;

    /// <summary>The correction applied at the last hop.</summary>
    public ref readonly Correction Correction => ref _correction;

    /// <summary>The lanes in which the last hop was a step.</summary>
    public Mask Stepped { get; private set; }

    /// <summary>The size of that step in log amplitude; 0 in the other lanes.</summary>
    public Floats StepSize { get; private set; }

    /// <summary>The long-run mean of log amplitude.</summary>
    public Floats Level { get; private set; }

    /// <summary>The long-run variance of log amplitude.</summary>
    public Floats Variance { get; private set; } = Floats.One;

    /// <summary>How many independent samples would scatter as much as a single hop does.</summary>
    public Floats SingleHopCount => Floats.One / Max(_usualDeviance, All(0.005f));

    /// <summary>Makes the next sound a step, as after digital silence.</summary>
    public void Lose() => _lost = true;

    public void Step(in Observation hop, Timescale timescale)
    {
        _state.Predict(timescale.Model, Level, Variance);
        Evidence evidence = hop.About(Exp(_state.M0 * 2));
        Mask heard = Vector.GreaterThan(hop.Count, Floats.Zero);
        FindSteps(evidence.Ratio, heard);

        // The update is linear in the power, so a carrier's ripple averages out without bias. Only a hop loud enough
        // to push the estimate past the likelihood's peak is held back.
        Floats gradient = Where(~Stepped, evidence.Gradient);
        Floats information = Where(~Stepped, evidence.Information);
        Floats push = _state.P00 * gradient / MulAdd(_state.P00, information, Floats.One);
        _correction = _state.Weigh(gradient / Vector.SquareRoot(MulAdd(push, push, Floats.One)), information);
        _state.Update(_correction);

        StepSize = Floats.Zero;
        if (Stepped != Mask.Zero)
        {
            Restart(hop);
        }

        if (heard != Mask.Zero)
        {
            LearnPrior(timescale.Hops);
        }
    }

    private void FindSteps(Floats ratio, Mask heard)
    {
        Floats deviance = ratio - Floats.One - Log(Max(ratio, All(1e-12f)));
        Floats usual = Max(_usualDeviance + (_state.P00 * 2), All(LeastDeviance));
        Mask settling = Stepped & Vector.GreaterThan(ratio, Floats.One);
        Floats limit = usual * Select(settling, All(SettlingThreshold), All(StepThreshold));
        Stepped = heard & (_lost ? Mask.AllBitsSet : Vector.GreaterThan(deviance, limit));
        _usualDeviance = Flush(MulAdd(Where(heard, _devianceRate), Min(deviance, limit) - _usualDeviance, _usualDeviance));
    }

    private void Restart(in Observation hop)
    {
        // Under the stated noise, all that is known is that the signal is well below it.
        Floats signal = Max(hop.Power - hop.Noise, hop.Noise * 0.1f);
        Floats value = Log(signal) * 0.5f;
        Floats dilution = (signal + hop.Noise) / signal;
        Floats uncertainty = Min(dilution * dilution / (SingleHopCount * 2), Variance);

        // A prior centred far away would drag the estimate straight back.
        Floats reach = _hopsSeen == 0 ? Floats.Zero : Vector.SquareRoot(Variance) * 2.5f;
        Level = Select(Stepped, Min(Max(Level, value - reach), value + reach), Level);
        StepSize = Where(Stepped, value - _state.M0);
        _state.Restart(Stepped, value, uncertainty, Level, Variance);
        _lost = false;
    }

    private void LearnPrior(double timescale)
    {
        _hopsSeen = Math.Min(_hopsSeen + 1, (float)Math.Max(1000, Memory * timescale));
        Floats deviation = _state.M0 - Level;
        Level += deviation / (_hopsSeen + (float)timescale);

        // The starting guess counts as ten time-scales of sound.
        _variance += (MulAdd(deviation, deviation, _state.P00) - _variance) / (_hopsSeen + (10 * (float)timescale));
        Variance = Clamp(_variance, LeastVariance, MostVariance);
    }
}
