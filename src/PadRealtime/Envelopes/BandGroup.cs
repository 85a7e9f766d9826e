using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>Inference for one vector of bands, from a hop's power to the envelope a lag earlier.</summary>
internal sealed class BandGroup
{
    /// <summary>Independent samples in a broadband hop until the probe knows better: between speech and hiss.</summary>
    private const double BroadbandCount = 4;

    private readonly EnvelopeFilter _filter;
    private readonly IEnvelopeSmoother _smoother;
    private readonly TimescaleEvidence _evidence;
    private readonly Floats _count, _highestEdge, _noiseGain, _recovery;
    private CarrierProbe _probe;
    private Relevance _relevance;
    private Floats _trust;

    public BandGroup(TrackerLayout layout, int group, IEnvelopeSmoother smoother)
    {
        double seconds = (double)layout.Hop / layout.Format.SampleRate;
        _count = layout.PerBand(group, BroadbandCount, band => band.NoiseSamplesPerSecond * seconds);
        _highestEdge = layout.PerBand(group, 0.5, band => 0.3 * band.Width * seconds);
        _filter = new EnvelopeFilter(_count, layout is { Filters: [], LagHops: < RippleCanceller.NeedlessLag });
        _smoother = smoother;
        _evidence = new TimescaleEvidence(Math.Min(Floats.Count, layout.Bands - (group * Floats.Count)));
        _noiseGain = layout.PerBand(group, 1, band => band.NoiseGain);
        _recovery = Floats.One / Max(layout.Delays(group) * 2, Floats.One);
    }

    public TimescaleEvidence Evidence => _evidence;

    /// <summary>The amplitude on the louder side of a step at the last hop; 0 in the lanes without one.</summary>
    public Floats StepTop => Where(_filter.Stepped, Exp(_filter.State.M0 - Min(_filter.StepSize, Floats.Zero)));

    public void Reset(Timescale timescale)
    {
        (_probe, _trust) = (new CarrierProbe(_count, _highestEdge, timescale.Hops), Floats.One);
        _relevance = default;
        _filter.Reset();
        _smoother.Reset();
        _evidence.Reset();
    }

    public void Tune(Timescale timescale) => _probe.Tune(timescale.Hops);

    /// <param name="power">The hop's mean square.</param>
    /// <param name="present">The share of its samples that are not missing.</param>
    /// <param name="silent">Whether it is digital silence, which says nothing about the sound that follows.</param>
    /// <param name="noise">The power of the white observation noise, over the whole spectrum.</param>
    /// <param name="timescale">The prior's time-scale.</param>
    /// <param name="weighTimescales">Whether to gather evidence about other time-scales.</param>
    public LogEnvelope Step(
        Floats power, float present, bool silent, float noise, Timescale timescale, bool weighTimescales)
    {
        // After a gap, a band's filter reads low until it has rung up again.
        _trust = Min(_trust + _recovery, All(present));
        Floats share = Where(Vector.GreaterThan(_trust, All(0.9f * present)), _trust);
        if (silent)
        {
            share = Floats.Zero;
            _filter.Lose();
        }

        Mask heard = Vector.GreaterThan(share, Floats.Zero);
        _relevance.Step(power, heard);
        if (Vector.LessThanAny(_relevance.Kept, Floats.One))
        {
            _probe.Forget(_relevance.Kept);
            _filter.Forget(_relevance.Kept, power);
        }

        var hop = new Observation(power, _probe.Count * share, _noiseGain * noise);
        Observation screened = _filter.Step(hop, timescale, _relevance.Weight);
        _probe.Step(power, heard, _relevance.Weight, _filter.Stepped);
        if (weighTimescales)
        {
            _evidence.Step(hop, _filter, timescale.Hops);
        }

        return _smoother.Step(screened, _filter, timescale);
    }
}
