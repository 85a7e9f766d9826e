namespace PadRealtime.Design.Friction;

/// <summary>The parameters that make up a friction sound, in the order of <see cref="Knobs"/>.</summary>
internal enum Knob
{
    Frequency,
    Decay,
    Mass,
    Second,
    Third,
    Slider,
    Velocity,
    Force,
    Stiffness,
    Dissipation,
    Viscosity,
    Noise,
    Dynamic,
    Static,
    Stribeck,
    Breakaway,
    Impact,
    Hammer,
    Hardness,
    Level,
}
