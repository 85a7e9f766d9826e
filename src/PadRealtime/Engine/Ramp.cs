namespace PadRealtime.Engine;

/// <summary>A value that moves to each new target in a straight line, so that a change makes no click.</summary>
/// <param name="initial">Where it starts.</param>
/// <param name="steps">How many steps a move takes.</param>
public struct Ramp(double initial, int steps)
{
    private readonly int _steps = Math.Max(1, steps);
    private double _target = initial;
    private double _slope;
    private int _remaining;

    /// <summary>Where it is now.</summary>
    public readonly double Value => _target - (_slope * _remaining);

    /// <summary>Whether it has yet to arrive.</summary>
    public readonly bool IsMoving => _remaining > 0;

    /// <summary>Sets off from where it is, unless that is its target already.</summary>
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
