using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Finds changes of level too sudden for a smooth prior. A hop is surprising when its deviance is many times the
/// usual. A surprisingly loud one may be only a click, so it is held back until more follow.
/// </summary>
/// <param name="typicalCount">Independent samples in a hop. With fewer, the usual deviance takes longer to
/// learn.</param>
internal struct StepDetector(Floats typicalCount)
{
    /// <summary>In usual deviances: about 5.5 standard deviations.</summary>
    private const float Threshold = 16;

    /// <summary>The threshold just after a step, whose first hop was probably part old level and part new.</summary>
    private const float SettlingThreshold = 4;

    /// <summary>The least usual deviance. With the threshold, it makes the smallest step about 4.5 dB.</summary>
    private const float LeastDeviance = 0.05f;

    private const float FirstDeviance = 0.5f;

    /// <summary>This many loud hops in a row are a step. So are fewer that outweigh a whole time-scale.</summary>
    private const float HopsOfAStep = 4;

    private readonly Floats _rate = Min(All(0.01f), typicalCount / 30);
    private Floats _usualDeviance = All(FirstDeviance);
    private Floats _heldHops, _heldExcess;
    private Mask _lost = Mask.AllBitsSet;

    /// <summary>The lanes in which the last hop was a step.</summary>
    public Mask Stepped { get; private set; }

    /// <summary>How many independent samples would scatter as much as a single hop does.</summary>
    public readonly Floats SingleHopCount => Floats.One / Max(_usualDeviance, All(0.005f));

    /// <summary>Makes the next sound a step, as after digital silence.</summary>
    public void Lose() => _lost = Mask.AllBitsSet;

    /// <summary>Goes back towards the starting guess, keeping a share of what was measured.</summary>
    public void Forget(Floats kept) =>
        _usualDeviance = MulAdd(_usualDeviance - All(FirstDeviance), kept, All(FirstDeviance));

    /// <summary>Judges a hop, and returns it as inference should see it.</summary>
    /// <param name="hop">The hop as measured.</param>
    /// <param name="expected">Its predicted power, noise included.</param>
    /// <param name="uncertainty">The variance of the predicted log amplitude.</param>
    /// <param name="timescale">In hops.</param>
    /// <param name="weight">How much the hop teaches.</param>
    public Observation Screen(in Observation hop, Floats expected, Floats uncertainty, float timescale, Floats weight)
    {
        Floats ratio = hop.Power / expected;
        Floats deviance = ratio - Floats.One - Log(Max(ratio, All(1e-12f)));
        Floats usual = Max(_usualDeviance, All(LeastDeviance));
        Mask heard = Vector.GreaterThan(hop.Count, Floats.Zero), louder = Vector.GreaterThan(ratio, Floats.One);

        // A pulsed carrier, such as a low voice, has a large usual deviance and a heavier upper tail still.
        Floats limit = (usual + Where(louder, usual * usual) + (uncertainty * 2))
            * Select(Stepped, All(SettlingThreshold), All(Threshold));
        Mask surprising = heard & (_lost | Vector.GreaterThan(deviance, limit));
        Floats excess = _heldExcess + hop.Power - expected;
        Mask held = surprising & louder & ~_lost & ~Stepped
            & Vector.LessThan(_heldHops, All(HopsOfAStep - 1)) & Vector.LessThan(excess, expected * timescale);

        Floats change = Min(deviance, usual * Threshold) - _usualDeviance;
        _usualDeviance = Flush(MulAdd(Where(~_lost, _rate * weight), change, _usualDeviance));
        Stepped = surprising & ~held;
        _lost &= ~Stepped;

        // What turns out to be a click is added to the next hop, so that its energy still counts.
        Floats power = hop.Power + Where(~surprising, _heldExcess);
        _heldExcess = Where(held, excess);
        _heldHops = Where(held, _heldHops + Floats.One);
        return new Observation(power, Where(~held, hop.Count), hop.Noise);
    }
}
