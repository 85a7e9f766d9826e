using System.Runtime.Intrinsics;
using Modes = System.Runtime.Intrinsics.Vector256<double>;

namespace PadRealtime.Design.Friction;

/// <summary>
/// The object's three modes and the slider's one, a lane each, with velocities measured so that their sum is taken
/// from the sliding velocity. A step turns (ω x, ẋ) exactly, then applies force and damping at the mean of the
/// velocities before and after. So no frequency is warped, and a mode gains only the work that is done on it.
/// </summary>
internal struct Resonators
{
    /// <summary>No state falls from here to a denormal between two flushes.</summary>
    public const double Negligible = 1e-30;

    /// <summary>In m/s: a limit on the modes' energy, far above any that is heard undistorted.</summary>
    public const double FastestSwing = 10;

    /// <summary>The slider is soft: its damping, as a share of critical.</summary>
    public const double SliderDamping = 0.1;

    private Modes _cos, _sin, _kept, _mobility, _swing, _velocity, _free;

    /// <summary>As multiples of the lowest mode's.</summary>
    public static Modes Masses => Vector256.Create(1.0, 3, 4, 8);

    /// <summary>How much a newton of friction takes from the relative velocity within a step.</summary>
    public double Mobility { get; private set; }

    /// <summary>The velocity of the object's surface, as it enters a step.</summary>
    public readonly double Surface => Vector256.Sum(_velocity * OfObject);

    private static Modes OfObject => Vector256.Create(1.0, 1, 1, 0);

    public static double Flush(double state) => Math.Abs(state) < Negligible ? 0 : state;

    public void Tune(ReadOnlySpan<double> knobs, double step)
    {
        Modes ratios = Vector256.Create(1, knobs[(int)Knob.Second], knobs[(int)Knob.Third], knobs[(int)Knob.Slider]);
        Modes angles = ratios * (Math.Tau * knobs[(int)Knob.Frequency] * step);
        Modes damping = (ratios * (Math.Log(1000) / knobs[(int)Knob.Decay] * step))
            .WithElement(3, SliderDamping * angles[3]);
        (_sin, _cos) = Vector256.SinCos(angles);
        _kept = Modes.One / (Modes.One + damping);
        _mobility = _kept * (step / 2) / (Masses * (knobs[(int)Knob.Mass] / 1000));
        Mobility = Vector256.Sum(_mobility);
    }

    /// <summary>Starts a step, with a blow on the object. Returns the summed velocity if no friction follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Turn(double blow)
    {
        (_swing, _velocity) = ((_cos * _swing) + (_sin * _velocity), (_cos * _velocity) - (_sin * _swing));
        _free = _kept * _velocity;
        if (blow != 0)
        {
            _free += _mobility * OfObject * blow;
        }

        return Vector256.Sum(_free);
    }

    /// <summary>Ends the step with the force of friction. Returns the object's velocity during it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Push(double friction)
    {
        // σ1 ż can give out energy very fast, when soft bristles that are bent far start to slip.
        Modes mean = _free + (_mobility * friction), before = _velocity, limit = Vector256.Create(FastestSwing);
        _velocity = Vector256.ClampNative(mean + mean - before, -limit, limit);
        return Vector256.Sum((before + _velocity) * OfObject) / 2;
    }

    /// <summary>Keeps the state below <see cref="FastestSwing"/>, and out of the denormal range.</summary>
    public void Confine()
    {
        Modes size = Vector256.Sqrt((_swing * _swing) + (_velocity * _velocity));
        Modes limit = Vector256.Create(FastestSwing);
        Modes scale = (limit / Vector256.Max(size, limit)) & Vector256.GreaterThan(size, Vector256.Create(Negligible));
        (_swing, _velocity) = (_swing * scale, _velocity * scale);
    }
}
