using PadRealtime.Engine;
using PadRealtime.Numerics;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>Plays new instances of a learnt event.</summary>
public sealed class EventPlayer : Instrument
{
    private const double Smoothing = 20, Auto = -1, Unending = -2;

    private EventSequencer? _sequencer;
    private CarrierBank _carriers = null!;
    private float[] _envelopes = [];
    private Ramp _gain, _semitones;
    private double _tuned;

    /// <summary>Set its <see cref="Model"/> and its parameters, then prepare it.</summary>
    public EventPlayer()
        : base("event", "Replaces the sound with new instances of a learnt event.", Rate)
    {
        Parameters =
            [Seed, Variation, Reconstruct, Count, Interval, Trigger, Level, Transpose, Excite, Sensitivity, Gate];
        Slots = [new("model", EventModel.Kind, model => Model = (EventModel)model) { IsRequired = true }];
    }

    internal Parameter Seed { get; } = Parameter.Seed();

    internal Parameter Variation { get; } = new("variation", "Variation", "", 0, 1, 0.2)
    {
        Description = "At 0 an instance keeps the recording's outline; at 1 that is drawn afresh too.",
        IsLive = true,
    };

    internal Parameter Reconstruct { get; } =
        Parameter.Switch("reconstruct", "Reconstruct", "Plays the inferred forces, on the recording's clock.");

    internal Parameter Count { get; } = new("count", "Count", "", 0, 1000, Auto)
    {
        Description = "How many instances play unasked; auto is 1, or 0 when the input excites.",
        IsInteger = true,
        Keywords = [("auto", Auto), ("endless", Unending)],
    };

    internal Parameter Interval { get; } = new("interval", "Interval", "s", 0.02, 60, Auto)
    {
        Description = "From the start of one such instance to the next; auto is the event's length.",
        IsLive = true,
        Keywords = [("auto", Auto)],
    };

    /// <inheritdoc/>
    public override Parameter Trigger { get; } =
        Parameter.Trigger("Each time it is set above 0, an instance starts with that strength.");

    internal Parameter Level { get; } =
        Smoothed("level", "Level", "dB", -96, 36, "The level, against the recording's.");

    internal Parameter Transpose { get; } =
        Smoothed("transpose", "Transpose", "semitones", -36, 36, "Moves the pitch; the pace stays.");

    /// <summary>When <c>on</c>, the input's envelope is a force.</summary>
    public Parameter Excite { get; } = Parameter.Switch("excite", "Excite", "Makes the input's envelope a force.");

    internal Parameter Sensitivity { get; } =
        DeclareSensitivity("The gain on the input's force: at 0, a tap at -12 dB is as loud as the recording.");

    internal Parameter Gate { get; } = DeclareGate("is a force");

    /// <summary>It takes effect at the next Prepare. Without one there is silence.</summary>
    public EventModel? Model { get; set; }

    /// <summary>How many instances play without a trigger; it may be infinite.</summary>
    public double Instances => Count.Value switch
    {
        Auto => Excite.IsOn ? 0 : 1,
        Unending => double.PositiveInfinity,
        _ => Count.Value,
    };

    /// <summary>How long the <see cref="Instances"/>, and any full-scale push of the input, take to die.</summary>
    public double MeasureSeconds(EventModel model)
    {
        if (double.IsInfinity(Instances))
        {
            return Instances;
        }

        var rehearsal = new EventSequencer(model, this);
        float[] envelopes = new float[model.Carriers.Length];
        long steps = 0;
        for (long pushed = Excite.IsOn ? Rate / 10 : 0; steps < pushed || !rehearsal.IsOver; steps++)
        {
            rehearsal.Step(steps < pushed ? (float)Gain.FromDecibels(Sensitivity.Value) : 0, envelopes);
        }

        return (double)steps / Rate;
    }

    private protected override void Allocate()
    {
        _sequencer = Model is null ? null : new EventSequencer(Model, this);
        if (Model is not null)
        {
            _envelopes = new float[Lanes.Groups(Model.Carriers.Length) * Floats.Count];
            _carriers =
                new CarrierBank(Model.Carriers, Format.SampleRate, LongestHop, new CounterRandom((ulong)Seed.Value)[0]);

            // No warm-up pulls the trigger, and compiling its path on the audio thread would drop a block.
            _sequencer!.Fire(1);
        }
    }

    private protected override void Start()
    {
        _sequencer?.Reset();
        _carriers?.Reset();
        _gain = new Ramp(Gain.FromDecibels(Level.Value), Format.FramesIn(Smoothing));
        (_semitones, _tuned) = (new Ramp(Transpose.Value, (int)(Smoothing * Rate / 1000)), 0);
    }

    private protected override void RenderHop(Span<float> hop, double press)
    {
        hop.Clear();
        if (_sequencer is null)
        {
            return;
        }

        if (press > 0)
        {
            _sequencer.Fire((float)press);
        }

        bool wasAtRest = _sequencer.IsAtRest;
        _sequencer.Step(Excite.IsOn ? (float)Drive(Gate, Sensitivity) : 0, _envelopes);
        if (_semitones.Follow(Transpose) + _sequencer.Semitones is float semitones && semitones != _tuned)
        {
            _carriers.Tune(MathF.Pow(2, semitones / 12));
            _tuned = semitones;
        }

        if (!wasAtRest || !_sequencer.IsAtRest)
        {
            _carriers.Render(Lanes.Vectors(_envelopes.AsSpan()), hop, _sequencer.IsSharp);
        }

        _gain.MoveTo(Gain.FromDecibels(Level.Value));
        foreach (ref float sample in hop)
        {
            sample *= (float)_gain.Next();
        }
    }

    private static Parameter Smoothed(string id, string name, string unit, double least, double most, string about) =>
        Parameter.Live(id, name, unit, (least, most), 0, about, Smoothing);
}
