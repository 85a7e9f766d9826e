using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>The <c>kalman</c> method: fixed-lag smoothing of the <see cref="EnvelopeFilter"/>'s own model.</summary>
internal sealed class KalmanSmoother : IEnvelopeSmoother
{
    private readonly FixedLagSmoother _smoother;
    private readonly (int Hops, Mask Lanes)[] _delays;
    private readonly int _lag;

    /// <param name="lag">In hops.</param>
    /// <param name="delays">Hops by which each band's filter delays it. They are taken out of its lag.</param>
    public KalmanSmoother(int lag, Floats delays)
    {
        _smoother = new FixedLagSmoother(lag);
        _delays = Distinct(Min(delays, All(lag)));
        _lag = lag;
    }

    public void Reset() => _smoother.Reset();

    public LogEnvelope Step(in Observation hop, EnvelopeFilter filter, Timescale timescale)
    {
        _smoother.Step(timescale.Model, filter.Correction, filter.Stepped, filter.State);
        Floats mean = Floats.Zero, variance = Floats.Zero;
        foreach ((int hops, Mask lanes) in _delays)
        {
            ref readonly FixedLagSmoother.PastValue past = ref _smoother.At(_lag - hops);
            mean = Select(lanes, past.Mean, mean);
            variance = Select(lanes, past.Variance, variance);
        }

        Floats margin = Vector.SquareRoot(Max(variance, Floats.Zero)) * LogEnvelope.IntervalWidth;
        return new LogEnvelope(mean, mean - margin, mean + margin);
    }
}
