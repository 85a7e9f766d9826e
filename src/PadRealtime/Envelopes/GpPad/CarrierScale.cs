using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>
/// The log amplitude that GP-PAD's prior is centred on. It drifts after the long-run level too smoothly to disturb x,
/// and takes each step whole, since a squared-exponential prior could only ring.
/// </summary>
internal struct CarrierScale()
{
    /// <summary>The time-scales over which each of its three poles settles.</summary>
    private const float Settling = 4;

    /// <summary>
    /// An envelope this far above or below it (35 and 70 dB) is beyond the prior, and drags it along.
    /// </summary>
    private const float Headroom = 4, Depth = 8;

    /// <summary>While it is above the long-run level, 26 dB below is enough.</summary>
    private const float Surplus = 3;

    private Floats _first = All(EnvelopeFilter.Unheard);
    private Floats _second = All(EnvelopeFilter.Unheard);
    private Floats _third = All(EnvelopeFilter.Unheard);

    /// <summary>How far the envelope was from the scale when last heard, and the time-scales since.</summary>
    private Floats _lastExcursion, _gap;

    /// <summary>The scale for the hop that the filter has just seen. The time-scale is in hops.</summary>
    public Floats Follow(in Observation hop, EnvelopeFilter filter, float timescale)
    {
        Floats excursion = filter.State.M0 - _third, expected = excursion;
        if (filter.Stepped != Mask.Zero)
        {
            // Across a gap x returns to its mean, as the kernel says, whatever the filter has done meanwhile.
            Floats afterGap = _lastExcursion * Exp(_gap * _gap * -0.5f);
            Floats before = Select(Vector.GreaterThan(_gap, Floats.Zero), afterGap, excursion - filter.StepSize);
            expected = Select(filter.Stepped, before, excursion);
        }

        // Rises come as steps but falls seldom do, which would leave the scale far above the sound.
        Floats lowest = Clamp(filter.State.M0 - filter.Level, -Depth, -Surplus);
        expected = Min(Max(expected, lowest), All(Headroom));
        Mask heard = Vector.GreaterThan(hop.Count, Floats.Zero);
        _lastExcursion = Select(heard, expected, _lastExcursion);
        _gap = Where(~heard, Min(_gap + All(1 / timescale), All(6)));

        Floats step = excursion - expected, rate = All(1 / (Settling * timescale));
        _first = MulAdd(rate, filter.Level - _first - step, _first + step);
        _second = MulAdd(rate, _first - _second - step, _second + step);
        return _third = MulAdd(rate, _second - _third - step, _third + step);
    }
}
