using PadRealtime.Engine;

namespace PadRealtime.Design.Friction;

/// <summary>Friction with a parameter for each physical quantity.</summary>
public sealed class FrictionPlayer : FrictionProcessor
{
    private readonly Parameter[] _knobs = Knobs.Declare();

    /// <summary>A squeak. Set its parameters, then prepare it.</summary>
    public FrictionPlayer()
        : base("friction", "Replaces the sound with that of a rubbed or struck object.") =>
        Parameters = [.. _knobs, Seed, Trigger, Excite, Sensitivity, Gate];

    /// <summary>The parameters that <see cref="FrictionSettings"/> hold, and that a search can vary.</summary>
    public IReadOnlyList<Parameter> Physical => _knobs;

    internal Parameter this[Knob knob] => _knobs[(int)knob];

    private protected override void Aim(Span<double> positions)
    {
        for (int i = 0; i < _knobs.Length; i++)
        {
            positions[i] = Knobs.ToPosition((Knob)i, _knobs[i].Value);
        }
    }
}
