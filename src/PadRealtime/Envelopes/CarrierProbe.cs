using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Measures how many independent samples a hop is worth. White noise is worth all of its samples, narrow-band noise far
/// fewer, and a tone more. What disturbs an envelope estimate is the slow wobble of the carrier's power, so the probe
/// listens to log power in the octave just above the envelope's own band, where only the carrier is left.
/// </summary>
internal struct CarrierProbe
{
    /// <summary>The probe's lower edge times the time-scale. The prior's spectrum is 42 dB down there.</summary>
    private const float Edge = 0.7f;

    /// <summary>A coloured carrier wobbles more inside the envelope's band than above it.</summary>
    private const float Allowance = 1.2f;

    /// <summary>The wobble is averaged over this many periods of the lower edge.</summary>
    private const float Memory = 12;

    /// <summary>The most that one hop counts, against the average, so that an onset is not taken for wobble.</summary>
    private const float Clip = 6;

    private const float FewestSamples = 0.02f, MostSamples = 200;

    private readonly Floats _highestEdge, _typicalWobble;
    private Floats _smoothing, _tangent, _whiteGain, _rate;
    private Floats _power1, _power2, _reference, _previous;
    private Section _first = new(1.9319f), _second = new(1.4142f), _third = new(0.5176f);
    private Floats _wobble;
    private Floats _weight = All(1);

    /// <param name="typicalCount">The count until there is sound to measure.</param>
    /// <param name="highestEdge">In cycles a hop. A narrow band has no wobble above its own width.</param>
    /// <param name="timescale">In hops.</param>
    public CarrierProbe(Floats typicalCount, Floats highestEdge, double timescale)
    {
        _highestEdge = highestEdge;
        _wobble = _typicalWobble = All(2) / typicalCount;
        Tune(timescale);
    }

    /// <summary>The mean of n squared Gaussian samples has a relative variance of 2 / n.</summary>
    public readonly Floats Count => All(2) / _wobble;

    public void Tune(double timescale)
    {
        // Bilinear filters, whose cut-offs are tangents of frequency; the angle itself is close enough.
        Floats edge = Min(All(Edge / (float)timescale), _highestEdge);
        _tangent = Min(edge * MathF.PI, Floats.One);
        Floats upper = Min(_tangent * 2, Floats.One);
        _smoothing = upper / (upper + Floats.One);
        _rate = edge / Memory;
        _first.Tune(_tangent);
        _second.Tune(_tangent);
        _third.Tune(_tangent);

        // The share of white noise that the filters pass, integrated over log frequency.
        const float Step = 0.35f;
        Floats gain = Floats.Zero, relative = All(0.5f);
        for (int i = 0; i < 10; i++, relative *= MathF.Exp(Step))
        {
            Floats omega = relative * _tangent, fourth = relative * relative * relative * relative;
            Floats highPass = Floats.One / (Floats.One + (Floats.One / (fourth * fourth * fourth)));
            Floats lowPass = upper * upper / MulAdd(omega, omega, upper * upper);
            gain += highPass * lowPass * lowPass * omega / MulAdd(omega, omega, Floats.One);
        }

        _whiteGain = gain * (2 * Step / MathF.PI / Allowance);
    }

    /// <summary>Goes back towards the starting guess, keeping a share of what was measured.</summary>
    public void Forget(Floats kept)
    {
        _wobble = MulAdd(_wobble - _typicalWobble, kept, _typicalWobble);
        _weight = MulAdd(_weight - Floats.One, kept, Floats.One);
        _reference += _previous * (Floats.One - kept);
        _previous *= kept;
        _first.Scale(kept);
        _second.Scale(kept);
        _third.Scale(kept);
    }

    /// <param name="power">The hop's mean square.</param>
    /// <param name="heard">The lanes in which the hop is not missing.</param>
    /// <param name="weight">How much it teaches.</param>
    /// <param name="stepped">The lanes in which the level has just stepped, which is no wobble.</param>
    public void Step(Floats power, Mask heard, Floats weight, Mask stepped)
    {
        _power1 = Select(stepped, power, _power1);
        _power2 = Select(stepped, power, _power2);
        Floats smooth = LowPass(LowPass(Select(heard, power, _power1), ref _power1), ref _power2);
        Floats level = Log(Max(smooth, All(PowerMeter.Floor)));
        _reference = Select(stepped, level - _previous, _reference);
        _previous = level - _reference;

        Floats wobble = _third.Next(_second.Next(_first.Next(_previous, _tangent), _tangent), _tangent);
        Floats measured = Min(wobble * wobble / _whiteGain, _wobble * Clip);

        // The starting guess is worth one period of the edge, and the average grows from there to its full memory.
        _weight = Min(_weight + (weight * _rate * Memory), All(Memory));
        _wobble += weight * (measured - _wobble) * _rate * Memory / _weight;
        _wobble = Clamp(_wobble, 2 / MostSamples, 2 / FewestSamples);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Floats LowPass(Floats input, ref Floats state)
    {
        Floats change = (input - state) * _smoothing;
        Floats output = state + change;
        state = output + change;
        return output;
    }

    /// <summary>A third of a sixth-order Butterworth high-pass, as a state-variable filter: safe to retune.</summary>
    private struct Section(float damping)
    {
        private Floats _feedback, _scale, _band, _low;

        public void Tune(Floats tangent)
        {
            _feedback = tangent + All(damping);
            _scale = Floats.One / MulAdd(tangent, _feedback, Floats.One);
        }

        public void Scale(Floats factor) => (_band, _low) = (_band * factor, _low * factor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Next(Floats input, Floats tangent)
        {
            Floats high = (input - MulAdd(_feedback, _band, _low)) * _scale;
            Floats band = MulAdd(tangent, high, _band);
            _band = Flush(MulAdd(tangent, high, band));
            _low = Flush(MulAdd(tangent * 2, band, _low));
            return high;
        }
    }
}
