namespace PadRealtime.Design.Friction;

/// <summary>
/// The elasto-plastic friction of Dupont et al. (2002): ż = v (1 − α z / z_ss), and f = σ0 z + σ1 ż + σ2 v + noise.
/// A step is linearly implicit. Only the rate of slip, α v / z_ss, is predicted; the force is solved together with
/// the velocity that it leaves, so stiff bristles cannot blow up.
/// </summary>
internal struct Bristles
{
    /// <summary>Below this normal force the slider is lifting off, and takes its viscous friction with it.</summary>
    private const double LightestTouch = 0.01;

    /// <summary>Past this (v / v_s)², the Stribeck term is below rounding.</summary>
    private const double FastSliding = 36;

    private double _step, _halfStiffness, _perShift, _viscosity, _dynamic, _excess, _breakaway, _perStribeck;
    private double _z, _force;

    public void Tune(ReadOnlySpan<double> knobs, double step)
    {
        double normal = knobs[(int)Knob.Force], stiffness = knobs[(int)Knob.Stiffness];

        // A change of stiffness keeps the force, or stiffened bristles would fling the object.
        _z *= 2 * _halfStiffness / stiffness;
        (_step, _halfStiffness) = (step, stiffness / 2);
        _perShift = _halfStiffness + (knobs[(int)Knob.Dissipation] / step);
        _viscosity = knobs[(int)Knob.Viscosity] * Math.Min(1, normal / LightestTouch);
        _dynamic = knobs[(int)Knob.Dynamic] * normal / stiffness;
        _excess = (knobs[(int)Knob.Static] * normal / stiffness) - _dynamic;
        _breakaway = knobs[(int)Knob.Breakaway] * _dynamic;
        _perStribeck = 1 / knobs[(int)Knob.Stribeck];
    }

    /// <summary>Takes a step, and returns the force f during it.</summary>
    /// <param name="free">The relative velocity if there were no friction in this step.</param>
    /// <param name="mobility">How much a newton takes from that velocity.</param>
    /// <param name="noise">The force of the surface's roughness.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(double free, double mobility, double noise)
    {
        if (_dynamic < Resonators.Negligible)
        {
            return _force = _z = 0;
        }

        double guess = free - (mobility * _force), ratio = guess * _perStribeck;
        double steady = _dynamic + (_excess * Math.Exp(-double.MinNative(ratio * ratio, FastSliding)));
        double travel = Math.Abs(_step * guess);
        double kept = steady / (steady + (travel * Slip((guess < 0 ? -_z : _z) + travel, steady)));

        // z' = kept (z + h v) and f = σ0 (z + z') / 2 + σ1 (z' − z) / h + σ2 v + noise, with v = free − mobility f.
        double offset = (2 * _halfStiffness * _z) + (_perShift * (kept - 1) * _z) + noise;
        double slope = (_perShift * _step * kept) + _viscosity;
        _force = (offset + (slope * free)) / (1 + (slope * mobility));
        _z = kept * (_z + (_step * (free - (mobility * _force))));
        return _force;
    }

    public void Flush() => (_z, _force) = (Resonators.Flush(_z), Resonators.Flush(_force));

    /// <summary>α, for a displacement that is measured along the velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Slip(double z, double steady) =>
        z >= steady ? 1
        : z <= _breakaway ? 0
        : 0.5 - (0.5 * Math.Cos(Math.PI * (z - _breakaway) / (steady - _breakaway)));
}
