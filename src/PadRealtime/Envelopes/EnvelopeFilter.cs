using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// The causal estimate of log amplitude: a Kalman filter with one Laplace update a hop. It also learns the prior's mean
/// and variance as it goes, and restarts at the steps that no smooth prior can explain.
/// </summary>
internal sealed class EnvelopeFilter
{
    /// <summary>The log amplitude of a band until it has been heard: −200 dB.</summary>
    public const float Unheard = -23;

    private const float LeastVariance = 0.25f, MostVariance = 4;

    /// <summary>The prior's mean and variance are averages over this many time-scales, and at least a second.</summary>
    private const float Memory = 50;

    private readonly Floats _typicalCount;
    private StepDetector _steps;
    private MaternFilter _state;
    private Correction _correction;
    private Floats _variance, _hopsSeen;

    public EnvelopeFilter(Floats typicalCount)
    {
        _typicalCount = typicalCount;
        Reset();
    }

    public ref readonly MaternFilter State => ref _state;

    /// <summary>The correction applied at the last hop.</summary>
    public ref readonly Correction Correction => ref _correction;

    /// <summary>The lanes in which the last hop was a step.</summary>
    public Mask Stepped => _steps.Stepped;

    /// <summary>The size of that step in log amplitude; 0 in the other lanes.</summary>
    public Floats StepSize { get; private set; }

    /// <summary>The long-run mean of log amplitude.</summary>
    public Floats Level { get; private set; }

    /// <summary>The long-run variance of log amplitude.</summary>
    public Floats Variance { get; private set; }

    /// <inheritdoc cref="StepDetector.SingleHopCount"/>
    public Floats SingleHopCount => _steps.SingleHopCount;

    public void Reset()
    {
        (Level, Variance, _variance, _hopsSeen) = (All(Unheard), Floats.One, Floats.One, Floats.Zero);
        (_steps, _state) = (new StepDetector(_typicalCount), new() { M0 = Level, M1 = Level, M2 = Level });
    }

    /// <inheritdoc cref="StepDetector.Lose"/>
    public void Lose() => _steps.Lose();

    /// <summary>Takes a hop, and returns it as the <see cref="StepDetector"/> let it through.</summary>
    public Observation Step(in Observation measured, Timescale timescale)
    {
        _state.Predict(timescale.Model, Level, Variance);
        Floats signal = Exp(_state.M0 * 2);
        Observation hop = _steps.Screen(measured, signal + measured.Noise, _state.P00, (float)timescale.Hops);
        Evidence evidence = hop.About(signal);

        // The mean moves to the posterior's mode, and the covariance shrinks by the expected information: an
        // observed curvature would tie the filter's gain to the carrier's ripple.
        Floats information = Where(~Stepped, evidence.Information);
        Floats toMode = MulAdd(_state.P00, information, Floats.One) / MulAdd(_state.P00, evidence.Secant, Floats.One);
        _correction = _state.Weigh(Where(~Stepped, evidence.Gradient * toMode), information);
        _state.Update(_correction);

        StepSize = Floats.Zero;
        if (Stepped != Mask.Zero)
        {
            Restart(hop);
        }

        LearnPrior(Vector.GreaterThan(hop.Count, Floats.Zero), (float)timescale.Hops);
        return hop;
    }

    private void Restart(in Observation hop)
    {
        // Under the stated noise, all that is known is that the signal is well below it.
        Floats signal = Max(hop.Power - hop.Noise, hop.Noise * 0.1f);
        Floats value = Log(signal) * 0.5f;
        Floats dilution = (signal + hop.Noise) / signal;
        Floats uncertainty = Min(dilution * dilution / (SingleHopCount * 2), Variance);

        // A prior centred far away would drag the estimate straight back.
        Floats reach = Where(Vector.GreaterThan(_hopsSeen, Floats.Zero), Vector.SquareRoot(Variance) * 2.5f);
        Level = Select(Stepped, Min(Max(Level, value - reach), value + reach), Level);
        StepSize = Where(Stepped, value - _state.M0);
        _state.Restart(Stepped, value, uncertainty, Level, Variance);
    }

    private void LearnPrior(Mask heard, float timescale)
    {
        _hopsSeen = Min(_hopsSeen + Where(heard, Floats.One), All(MathF.Max(1000, Memory * timescale)));
        Floats deviation = _state.M0 - Level;
        Level += Where(heard, deviation / (_hopsSeen + All(timescale)));

        // The starting guess counts as ten time-scales of sound.
        Floats spread = MulAdd(deviation, deviation, _state.P00);
        _variance += Where(heard, (spread - _variance) / (_hopsSeen + All(10 * timescale)));
        Variance = Clamp(_variance, LeastVariance, MostVariance);
    }
}
