namespace PadRealtime.Design.Forces;

/// <summary>
/// What one step of damping leaves of an amplitude, x − D x^γ, and its slopes. It stops at zero, and is odd, since a
/// Gaussian belief reaches below zero.
/// </summary>
internal readonly record struct Decay(double Left, double ByAmplitude, double ByDamping, double ByLinearity)
{
    public static Decay Of(double x, double damping, double linearity)
    {
        double log = Math.Log(Math.Abs(x) + 1e-12), power = Math.Exp((linearity - 1) * log), lost = damping * power;
        return lost < 1 ? new(x * (1 - lost), 1 - (linearity * lost), -x * power, -x * lost * log) : default;
    }
}
