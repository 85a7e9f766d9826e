using PadRealtime.Engine;

namespace PadRealtime.Design.Friction;

/// <summary>
/// Declares each <see cref="Knob"/>, and the scale on which it is smoothed, interpolated and searched: its position,
/// from 0 to 1. Those from force to stribeck are table 1 of Adiloglu et al. (2010).
/// </summary>
internal static class Knobs
{
    public const int Count = (int)Knob.Level + 1, SmoothingMilliseconds = 20;

    private const double Linear = double.PositiveInfinity;

    private static readonly Row[] Rows =
    [
        new("frequency", "Hz", 40, 4000, 500, "The object's lowest mode."),
        new("decay", "s", 0.005, 10, 0.3, "The time that the lowest mode takes to fall 60 dB; higher ones take less."),
        new("mass", "g", 2, 200, 20, "The lowest mode's mass; a light object is pulled further from its pitch."),
        new("second", "", 1, 8, 2.6, "The object's second mode, as a multiple of frequency."),
        new("third", "", 1, 8, 3.4, "The object's third mode, as a multiple of frequency."),
        new("slider", "", 1, 8, 1.7, "The mode of what rubs the object, as a multiple of frequency."),
        new("velocity", "m/s", 0, 2, 0.1, "The sliding velocity; far above stribeck, there is only noise.", 0.01),
        new("force", "N", 0, 20, 3, "The normal force: more is rougher, and 0 lifts the slider off.", 0.1),
        new("stiffness", "N/m", 100, 1e8, 1e7, "The bristles' stiffness, σ0, which affects how modes lock in."),
        new("dissipation", "Ns/m", 0, 300, 40, "The bristles' damping, σ1, which affects the bandwidth.", 1),
        new("viscosity", "Ns/m", 0, 20, 0.2, "Viscous friction, σ2, which slows the tone's growth or stops it.", 0.1),
        new("noise", "", 0, 10, 0.5, "The surface's roughness, σ3.", 0.1),
        new("dynamic", "", 0.02, 1, 0.2, "The coefficient of friction in fast sliding, μd."),
        new("static", "", 0.05, 2, 0.8, "The coefficient of friction at rest, μs; a tone needs it above dynamic."),
        new("stribeck", "m/s", 0.01, 2, 0.2, "The velocity over which friction falls from static to dynamic."),
        new("breakaway", "", 0, 1, 0.7, "The share of the dynamic force below which no bristle slips.", Linear),
        new("impact", "m/s", 0.01, 2, 0.2, "The hammer's speed at a trigger of 1."),
        new("hammer", "g", 2, 200, 5, "The hammer's mass."),
        new("hardness", "N/m^1.5", 1e5, 1e9, 2e8, "The hammer's stiffness; a harder one is brighter."),
        new("level", "dB", -96, 36, 0, "The output level.", Linear),
    ];

    public static string[] Ids { get; } = [.. Rows.Select(row => row.Id)];

    /// <summary>New parameters at their defaults, one for each knob.</summary>
    public static Parameter[] Declare() => [.. Rows.Select(row => row.Declare())];

    public static double ToPosition(Knob knob, double value) => Rows[(int)knob].ToPosition(value);

    public static double ToValue(Knob knob, double position) => Rows[(int)knob].ToValue(position);

    /// <summary>The scale is log(value + Knee), so a range that starts at 0 is linear below its knee.</summary>
    private sealed record Row(
        string Id, string Unit, double Least, double Most, double Default, string About, double Knee = 0)
    {
        private double Span { get; } = Math.Log((Most + Knee) / (Least + Knee));

        public Parameter Declare() => Parameter.Live(
            Id, char.ToUpperInvariant(Id[0]) + Id[1..], Unit, (Least, Most), Default, About, SmoothingMilliseconds);

        public double ToPosition(double value) =>
            Knee == Linear ? (value - Least) / (Most - Least) : Math.Log((value + Knee) / (Least + Knee)) / Span;

        public double ToValue(double position) => Math.Clamp(
            Least + (Knee == Linear ? position * (Most - Least) : (Least + Knee) * (Math.Exp(position * Span) - 1)),
            Least,
            Most);
    }
}
