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
    private readonly RippleCanceller? _ripple;
    private StepDetector _steps;
    private MaternFilter _state;
    private Correction _correction;
    private Floats _mean, _variance, _hopsSeen;

    /// <param name="typicalCount">Independent samples in a hop.</param>
    /// <param name="cancelsRipple">Only for broadband sound, which is the same in every lane.</param>
    public EnvelopeFilter(Floats typicalCount, bool cancelsRipple = false)
    {
        (_typicalCount, _ripple) = (typicalCount, cancelsRipple ? new RippleCanceller() : null);
        Reset();
    }

    public ref readonly MaternFilter State => ref _state;

    /// <summary>The correction applied at the last hop.</summary>
    public ref readonly Correction Correction => ref _correction;

    /// <summary>The lanes in which the last hop was a step.</summary>
    public Mask Stepped => _steps.Stepped;

    /// <summary>The size of that step in log amplitude; 0 in the other lanes.</summary>
    public Floats StepSize { get; private set; }

    /// <summary>The prior's mean: that of log amplitude in the long run, kept within reach of the present.</summary>
    public Floats Level { get; private set; }

    /// <summary>The long-run variance of log amplitude.</summary>
    public Floats Variance { get; private set; }

    /// <inheritdoc cref="StepDetector.SingleHopCount"/>
    public Floats SingleHopCount => _steps.SingleHopCount;

    public void Reset()
    {
        (Level, Variance, _variance, _hopsSeen) = (All(Unheard), Floats.One, Floats.One, Floats.Zero);
        (_steps, _state) = (new StepDetector(_typicalCount), new() { M0 = Level, M1 = Level, M2 = Level });
        _mean = Level;
        _ripple?.Reset();
    }

    /// <inheritdoc cref="StepDetector.Lose"/>
    public void Lose() => _steps.Lose();

    /// <summary>Keeps only a share of what was learnt, as a much louder sound of this power begins.</summary>
    public void Forget(Floats kept, Floats power)
    {
        _steps.Forget(kept);
        _ripple?.Forget(kept[0]);
        _hopsSeen *= kept;
        Floats value = Log(power) * 0.5f;
        (_mean, Level) = (MulAdd(_mean - value, kept, value), MulAdd(Level - value, kept, value));
        _variance = MulAdd(_variance - Floats.One, kept, Floats.One);
        Variance = Clamp(_variance, LeastVariance, MostVariance);
    }

    /// <summary>Takes a hop, and returns it as the <see cref="StepDetector"/> let it through.</summary>
    /// <param name="measured">The hop.</param>
    /// <param name="timescale">The prior's time-scale.</param>
    /// <param name="weight">How much the hop teaches about the sound in general.</param>
    public Observation Step(in Observation measured, Timescale timescale, Floats weight)
    {
        _state.Predict(timescale.Model, Level, Variance);
        Floats signal = Exp(_state.M0 * 2);
        Observation hop = _steps.Screen(measured, signal + measured.Noise, _state.P00, (float)timescale.Hops, weight);
        hop = _ripple is null ? hop : Steadied(hop, signal + hop.Noise, Where(~Stepped, weight), _ripple);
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

        LearnPrior(Where(Vector.GreaterThan(hop.Count, Floats.Zero), weight), (float)timescale.Hops);
        return hop;
    }

    private static Observation Steadied(in Observation hop, Floats expected, Floats weight, RippleCanceller ripple)
    {
        float foreseen = ripple.Step(hop.Count[0] > 0 ? hop.Power[0] : expected[0], weight[0]);
        Floats power = Max(hop.Power - (expected * weight * foreseen), hop.Power * 0.1f);
        return new Observation(power, hop.Count, hop.Noise);
    }

    private void Restart(in Observation hop)
    {
        // Under the stated noise, all that is known is that the signal is well below it.
        Floats signal = Max(hop.Power - hop.Noise, hop.Noise * 0.1f);
        Floats value = Log(signal) * 0.5f;
        Floats dilution = (signal + hop.Noise) / signal;
        Floats uncertainty = Min(dilution * dilution / (SingleHopCount * 2), Variance);
        _mean = Select(Stepped & Vector.Equals(_hopsSeen, Floats.Zero), value, _mean);
        Level = Select(Stepped, MeanNear(value), Level);
        StepSize = Where(Stepped, value - _state.M0);
        _state.Restart(Stepped, value, uncertainty, Level, Variance);
    }

    /// <summary>A prior centred far away would drag the estimate straight back.</summary>
    private Floats MeanNear(Floats value)
    {
        Floats reach = Vector.SquareRoot(Variance) * 2.5f;
        return Min(Max(_mean, value - reach), value + reach);
    }

    private void LearnPrior(Floats weight, float timescale)
    {
        _hopsSeen = Min(_hopsSeen + weight, All(MathF.Max(1000, Memory * timescale)));
        _mean += weight * (_state.M0 - _mean) / (_hopsSeen + All(timescale));
        Level = MeanNear(_state.M0);
        _mean += weight * (Level - _mean);
        Floats deviation = _state.M0 - Level;

        // The starting guess counts as ten time-scales of sound.
        Floats spread = MulAdd(deviation, deviation, _state.P00);
        _variance += weight * (spread - _variance) / (_hopsSeen + All(10 * timescale));
        Variance = Clamp(_variance, LeastVariance, MostVariance);
    }
}
