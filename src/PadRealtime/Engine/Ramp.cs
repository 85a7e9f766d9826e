namespace PadRealtime.Engine;

/// <summary>A value that moves to each new target in a straight line, so that a change makes no click.</summary>
internal struct Ramp(double initial, int steps)
{
    private readonly int _steps = Math.Max(1, steps);
    private double _target = initial;
    private double _slope;
    private int _remaining;

    public readonly double Value => _target - (_slope * _remaining);

    public readonly bool IsMoving => _remaining > 0;

    public void MoveTo(double target)
    {
        if (target != _target)
        {
            _slope = (target - Value) / _steps;
            (_target, _remaining) = (target, _steps);
        }
    }

    /// <summary>Takes one step towards a parameter's value.</summary>
    public float Follow(Parameter parameter)
    {
        MoveTo(parameter.Value);
        return (float)Next();
    }

    /// <summary>Takes one step and returns the new value.</summary>
    public double Next()
    {
        _remaining = Math.Max(0, _remaining - 1);
        return Value;
    }
}
