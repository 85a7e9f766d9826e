namespace PadRealtime.Design.Friction;

/// <summary>
/// A free mass that strikes the object through the contact of Hunt and Crossley (1975), f = k x^1.5 (1 + λ ẋ) for a
/// compression x, and is caught when it bounces off.
/// </summary>
internal struct Hammer
{
    /// <summary>λ, in s/m.</summary>
    public const double Loss = 0.2;

    private double _step, _hardness, _kick, _compression, _velocity;
    private bool _isTouching;

    public void Tune(ReadOnlySpan<double> knobs, double step) =>
        (_step, _hardness, _kick) = (step, knobs[(int)Knob.Hardness], step * 1000 / knobs[(int)Knob.Hammer]);

    public void Strike(double speed) => (_compression, _velocity, _isTouching) = (0, speed, true);

    /// <summary>Takes a step against a surface that moves away at this velocity, and returns the force on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(double surface)
    {
        if (!_isTouching)
        {
            return 0;
        }

        double closing = _velocity - surface;
        _compression += _step * closing;
        _isTouching = _compression > 0 || _velocity > 0;
        double depth = Math.Max(0, _compression);
        double force = _hardness * depth * Math.Sqrt(depth) * Math.Max(0, 1 + (Loss * closing));
        _velocity -= _kick * force;
        return force;
    }
}
