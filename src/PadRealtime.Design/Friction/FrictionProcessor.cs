using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Friction;

/// <summary>A physical model of a rubbed or struck object. A subclass says what its settings are.</summary>
public abstract class FrictionProcessor(string id, string description) : Instrument(id, description, ControlRate)
{
    /// <summary>How often the controls are read, in Hz.</summary>
    internal const int ControlRate = 1000;

    /// <summary>The sample for a velocity of 1 m/s, at a level of 0 dB.</summary>
    internal const double Pickup = 2;

    /// <summary>An input of this amplitude, −12 dB, slides at the set velocity.</summary>
    private const double NominalInput = 0.25;

    private const double FastestSliding = 4, Inaudible = 1e-10;

    private readonly double[] _positions = new double[Knobs.Count], _values = new double[Knobs.Count];
    private readonly Ramp[] _ramps = new Ramp[Knobs.Count];
    private Contact _contact = null!;
    private double[] _velocities = [];
    private double _gain;

    /// <summary>The same seed gives the same sound.</summary>
    public Parameter Seed { get; } = Parameter.Seed();

    /// <inheritdoc/>
    public override Parameter Trigger { get; } =
        Parameter.Trigger("Each time it is set above 0, the hammer strikes with that share of impact.");

    /// <summary>When <c>on</c>, the sliding velocity follows the input's envelope.</summary>
    public Parameter Excite { get; } =
        Parameter.Switch("excite", "Excite", "Makes the sliding velocity follow the input's envelope.");

    /// <summary>The gain on that envelope, in dB.</summary>
    public Parameter Sensitivity { get; } =
        DeclareSensitivity("The gain on the input's envelope: at 0, an input at -12 dB slides at the set velocity.");

    /// <summary>The level under which the input moves nothing, in dB.</summary>
    public Parameter Gate { get; } = DeclareGate("moves the slider");

    /// <summary>
    /// Multiplies the sliding velocity: values from 0, at <see cref="ControlRate"/>, of which the last is held.
    /// </summary>
    internal float[] Gesture { get; set; } = [1];

    /// <summary>Starts afresh, and gives this much mono sound.</summary>
    public float[] Render(int frames, int sampleRate)
    {
        Prepare(new StreamFormat(sampleRate, 1));
        float[] sound = new float[frames];
        Process(sound);
        return sound;
    }

    /// <summary>Writes the position of each <see cref="Knob"/>, or leaves those that have not moved.</summary>
    private protected abstract void Aim(Span<double> positions);

    private protected override void Allocate()
    {
        _contact = new Contact(Format.SampleRate, new CounterRandom((ulong)Seed.Value)[0]);
        _velocities = new double[LongestHop];
    }

    private protected override void Start()
    {
        _contact.Reset();
        Aim(_positions);
        for (int i = 0; i < Knobs.Count; i++)
        {
            _ramps[i] = new Ramp(_positions[i], Knobs.SmoothingMilliseconds * ControlRate / 1000);
            _values[i] = Knobs.ToValue((Knob)i, _positions[i]);
        }

        _contact.Tune(_values);
        _gain = Pickup * Gain.FromDecibels(_values[(int)Knob.Level]);
    }

    private protected override void RenderHop(Span<float> hop, double press)
    {
        FollowKnobs();
        if (press > 0)
        {
            _contact.Strike(press * _values[(int)Knob.Impact]);
        }

        double velocity = _values[(int)Knob.Velocity] * Gesture[Math.Min(Hops, Gesture.Length - 1)];
        if (Excite.IsOn)
        {
            velocity *= Drive(Gate, Sensitivity) / NominalInput;
        }

        Span<double> velocities = _velocities.AsSpan(0, hop.Length);
        _contact.Render(velocity > Inaudible ? Math.Min(velocity, FastestSliding) : 0, velocities);

        double gain = Pickup * Gain.FromDecibels(_values[(int)Knob.Level]), slope = (gain - _gain) / hop.Length;
        for (int i = 0; i < hop.Length; i++)
        {
            double sample = velocities[i] * (_gain + (slope * (i + 1)));
            hop[i] = Math.Abs(sample) < Inaudible ? 0 : (float)sample;
        }

        _gain = gain;
    }

    private void FollowKnobs()
    {
        Aim(_positions);
        bool hasMoved = false;
        for (int i = 0; i < Knobs.Count; i++)
        {
            _ramps[i].MoveTo(_positions[i]);
            if (_ramps[i].IsMoving)
            {
                (_values[i], hasMoved) = (Knobs.ToValue((Knob)i, _ramps[i].Next()), true);
            }
        }

        if (hasMoved)
        {
            _contact.Tune(_values);
        }
    }
}
