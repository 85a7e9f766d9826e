using PadRealtime.Engine;

namespace PadRealtime.Design.Friction;

/// <summary>Friction with a parameter for each <see cref="Knob"/>.</summary>
internal sealed class FrictionPlayer : FrictionProcessor
{
    private readonly Parameter[] _knobs = Knobs.Declare();

    public FrictionPlayer()
        : base("friction", "Replaces the sound with that of a rubbed or struck object.") =>
        Parameters = [.. _knobs, Seed, Trigger, Excite, Sensitivity, Gate];

    public Parameter this[Knob knob] => _knobs[(int)knob];

    private protected override void Aim(Span<double> positions)
    {
        for (int i = 0; i < _knobs.Length; i++)
        {
            positions[i] = Knobs.ToPosition((Knob)i, _knobs[i].Value);
        }
    }
}
