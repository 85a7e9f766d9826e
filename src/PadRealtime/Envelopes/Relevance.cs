using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Weighs what a tracker learns by how loud its teacher was. Otherwise dither before a take, or its absence, would
/// decide how the take is followed. Both weights are continuous, and neither depends on the overall level.
/// </summary>
internal struct Relevance
{
    /// <summary>In hops.</summary>
    private const float Memory = 1000, PauseMemory = 100;

    /// <summary>One hop may add this much to the recent energy before anything is forgotten.</summary>
    private const float Leeway = 1.15f;

    /// <summary>A hop this far under the recent mean power (40 dB) counts half.</summary>
    private const float Faint = 1e-4f;

    private Floats _energy;

    /// <summary>The share of what had been learnt that still counts after the last hop.</summary>
    public Floats Kept { get; private set; }

    /// <summary>How much the last hop teaches, from 0 to 1.</summary>
    public Floats Weight { get; private set; }

    public void Step(Floats power, Mask heard)
    {
        // Through a pause the energy falls faster, or one loud bang would stop all learning for long.
        Floats before = _energy, heardPower = Where(heard, power);
        Floats audible = heardPower / MulAdd(before, All(Faint / Memory), Max(heardPower, All(PowerMeter.Floor)));
        Floats decay = MulAdd(audible, All((1 / PauseMemory) - (1 / Memory)), All(1 - (1 / PauseMemory)));
        _energy = Max(MulAdd(before, decay, heardPower), All(PowerMeter.Floor));
        Kept = Flush(Min(before * Leeway / _energy, Floats.One));
        Weight = Flush(Kept * audible);
    }
}
