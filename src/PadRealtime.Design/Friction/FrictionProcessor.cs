using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Design.Friction;

/// <summary>
/// Replaces its input with the sound of a <see cref="Contact"/>, the same in every channel and below full scale.
/// A subclass says where the knobs are.
/// </summary>
internal abstract class FrictionProcessor(string id, string description) : Processor(id, description)
{
    /// <summary>How often the controls are read, in Hz.</summary>
    public const int ControlRate = 1000;

    /// <summary>The sample for a velocity of 1 m/s, at a level of 0 dB.</summary>
    public const double Pickup = 2;

    /// <summary>An input of this amplitude, −12 dB, slides at the set velocity.</summary>
    private const double NominalInput = 0.25;

    private const double FastestSliding = 4, Inaudible = 1e-10;

    private readonly double[] _positions = new double[Knobs.Count], _values = new double[Knobs.Count];
    private readonly Ramp[] _ramps = new Ramp[Knobs.Count];
    private Contact _contact = null!;
    private InputEnvelope _input = null!;
    private double[] _hop = [];
    private int _taken, _hopFrames;
    private long _hops;
    private double _gain;

    public Parameter Seed { get; } = Parameter.Seed();

    public Parameter Trigger { get; } =
        Parameter.Trigger("Each time it is set above 0, the hammer strikes with that share of impact.");

    public Parameter Excite { get; } =
        Parameter.Switch("excite", "Excite", "Makes the sliding velocity follow the input's envelope.");

    public Parameter Sensitivity { get; } = new("sensitivity", "Sensitivity", "dB", -40, 60, 0)
    {
        Description = "The gain on the input's envelope: at 0, an input at -12 dB slides at the set velocity.",
        IsLive = true,
    };

    public Parameter Gate { get; } = new("gate", "Gate", "dB", -120, 0, -50)
    {
        Description = "Only the part of the input's envelope above this level moves the slider.",
        IsLive = true,
    };

    /// <summary>
    /// Multiplies the sliding velocity: values from 0, at <see cref="ControlRate"/>, of which the last is held.
    /// </summary>
    public float[] Gesture { get; set; } = [1];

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

    private protected override int OnPrepare()
    {
        _contact = new Contact(Format.SampleRate, new Dice((ulong)Seed.Value)[0]);
        _input = new InputEnvelope(Format);
        _hop = new double[(Format.SampleRate / ControlRate) + 1];
        (_taken, _hopFrames, _hops) = (0, 0, 0);
        Aim(_positions);
        for (int i = 0; i < Knobs.Count; i++)
        {
            _ramps[i] = new Ramp(_positions[i], Knobs.SmoothingMilliseconds * ControlRate / 1000);
            _values[i] = Knobs.ToValue((Knob)i, _positions[i]);
        }

        _contact.Tune(_values);
        _gain = Pickup * Amplitude(_values[(int)Knob.Level]);

        // A trigger that is set beforehand strikes at the start of every stream.
        Trigger.Value = Trigger.Value;
        return 0;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels;
        samples = AfterUpstreamDelay(samples);
        while (!samples.IsEmpty)
        {
            if (_taken == _hopFrames)
            {
                RenderHop();
            }

            Span<float> piece = samples[..Math.Min(samples.Length, (_hopFrames - _taken) * channels)];
            _input.Add(piece);
            for (int i = 0; i < piece.Length; _taken++)
            {
                float sample = Math.Abs(_hop[_taken]) < Inaudible ? 0 : SoftLimit.Apply((float)_hop[_taken]);
                for (int channel = 0; channel < channels; channel++)
                {
                    piece[i++] = sample;
                }
            }

            samples = samples[piece.Length..];
        }
    }

    private static double Amplitude(double decibels) => Math.Pow(10, decibels / 20);

    private void RenderHop()
    {
        FollowKnobs();
        if (Trigger.TakePress() is > 0 and double strength)
        {
            _contact.Strike(strength * _values[(int)Knob.Impact]);
        }

        double velocity = _values[(int)Knob.Velocity] * Gesture[Math.Min(_hops, Gesture.Length - 1)];
        if (Excite.IsOn)
        {
            velocity *= Math.Max(0, _input.Level - Amplitude(Gate.Value)) * Amplitude(Sensitivity.Value) / NominalInput;
        }

        long start = _hops * Format.SampleRate / ControlRate;
        (_taken, _hopFrames) = (0, (int)((++_hops * Format.SampleRate / ControlRate) - start));
        _contact.Render(velocity > Inaudible ? Math.Min(velocity, FastestSliding) : 0, _hop.AsSpan(0, _hopFrames));

        double gain = Pickup * Amplitude(_values[(int)Knob.Level]), slope = (gain - _gain) / _hopFrames;
        for (int i = 0; i < _hopFrames; i++)
        {
            _hop[i] *= _gain + (slope * (i + 1));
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
