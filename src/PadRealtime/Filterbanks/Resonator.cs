using PadRealtime.StateSpace;

namespace PadRealtime.Filterbanks;

/// <summary>A band's prior, on the clock of samples: a pair of poles and a variance.</summary>
/// <param name="IsPhasor">A phasor (Turner 2010, eq. 5.31 with λ₂ = 0), or else an AR(2) process (eq. 5.17).</param>
/// <param name="Angle">The poles' angle, in radians.</param>
/// <param name="Radius">The poles' radius.</param>
/// <param name="Variance">The band's marginal variance.</param>
internal readonly record struct Resonator(bool IsPhasor, double Angle, double Radius, double Variance)
{
    private readonly (double Sin, double Cos) _turn = Math.SinCos(Angle);

    public Block Block => IsPhasor
        ? new(Radius * _turn.Cos, -Radius * _turn.Sin, Radius * _turn.Sin, Radius * _turn.Cos)
        {
            Drive = (Drive, Drive),
            Start = (Variance, 0),
        }
        : new(2 * Radius * _turn.Cos, -Square, 1, 0)
        {
            Drive = (Drive, 0),
            Start = (Variance, Variance * 2 * Radius * _turn.Cos / (1 + Square)),
        };

    private double Square => Radius * Radius;

    /// <summary>(1 + r²)² − 4r² cos² θ, which sets an AR(2) process's gain.</summary>
    private double Spread => ((1 - Square) * (1 - Square)) + (4 * Square * _turn.Sin * _turn.Sin);

    private double Drive => Variance * (1 - Square) * (IsPhasor ? 1 : Spread / (1 + Square));

    /// <summary>The spectrum at a frequency (eqs. 5.18 and 5.35), and its derivatives.</summary>
    public (double Power, double ByAngle, double ByRadius) SpectrumAt((double Sin, double Cos) frequency)
    {
        (double Power, double ByAngle, double ByRadius) a = Pole(frequency, 1), b = Pole(frequency, -1);
        double byDamping = -2 * Radius / (1 - Square);
        if (IsPhasor)
        {
            double x = Drive / 2 * a.Power, y = Drive / 2 * b.Power;
            return (
                x + y,
                (x * a.ByAngle) + (y * b.ByAngle),
                (x * (a.ByRadius + byDamping)) + (y * (b.ByRadius + byDamping)));
        }

        double power = Drive * a.Power * b.Power;
        double byAngle = 8 * Square * _turn.Sin * _turn.Cos / Spread;
        double bySpread = 4 * Radius * (Square - 1 + (2 * _turn.Sin * _turn.Sin)) / Spread;
        double byRadius = byDamping + bySpread - (2 * Radius / (1 + Square));
        return (power, power * (byAngle + a.ByAngle + b.ByAngle), power * (byRadius + a.ByRadius + b.ByRadius));
    }

    /// <summary>One pole's power gain, and the derivatives of its logarithm.</summary>
    private (double, double, double) Pole((double Sin, double Cos) frequency, int side)
    {
        double cos = (frequency.Cos * _turn.Cos) + (side * frequency.Sin * _turn.Sin);
        double sin = (side * frequency.Sin * _turn.Cos) - (frequency.Cos * _turn.Sin);
        double gain = 1 / (((1 - Radius) * (1 - Radius)) + (2 * Radius * Math.Max(0, 1 - cos)));
        return (gain, 2 * Radius * sin * gain, 2 * (cos - Radius) * gain);
    }
}
