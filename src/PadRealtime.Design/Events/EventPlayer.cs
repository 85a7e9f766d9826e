using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>
/// Replaces its input with new instances of a learnt event, the same in every channel. No sample reaches full scale.
/// </summary>
internal sealed class EventPlayer : Processor
{
    private const double Smoothing = 20, Auto = -1, Endless = -2;

    private Performance? _performance;
    private CarrierBank _carriers = null!;
    private InputEnvelope _input = null!;
    private float[] _hop = [], _envelopes = [];
    private int _taken, _hopFrames;
    private long _steps;
    private Ramp _gain, _semitones;
    private double _tuned;

    public EventPlayer()
        : base("event", "Replaces the sound with new instances of a learnt event.") =>
        Parameters =
            [Seed, Variation, Reconstruct, Count, Interval, Trigger, Level, Transpose, Excite, Sensitivity, Gate];

    public Parameter Seed { get; } = Parameter.Seed();

    public Parameter Variation { get; } = new("variation", "Variation", "", 0, 1, 0.2)
    {
        Description = "At 0 an instance keeps the recording's outline; at 1 that is drawn afresh too.",
        IsLive = true,
    };

    public Parameter Reconstruct { get; } =
        Parameter.Switch("reconstruct", "Reconstruct", "Plays the inferred forces, on the recording's clock.");

    public Parameter Count { get; } = new("count", "Count", "", 0, 1000, Auto)
    {
        Description = "How many instances play unasked; auto is 1, or 0 when the input excites.",
        IsInteger = true,
        Keywords = [("auto", Auto), ("endless", Endless)],
    };

    public Parameter Interval { get; } = new("interval", "Interval", "s", 0.02, 60, Auto)
    {
        Description = "From the start of one such instance to the next; auto is the event's length.",
        IsLive = true,
        Keywords = [("auto", Auto)],
    };

    public Parameter Trigger { get; } =
        Parameter.Trigger("Each time it is set above 0, an instance starts with that strength.");

    public Parameter Level { get; } = Smoothed("level", "Level", "dB", -96, 36, "The level, against the recording's.");

    public Parameter Transpose { get; } =
        Smoothed("transpose", "Transpose", "semitones", -36, 36, "Moves the pitch; the pace stays.");

    public Parameter Excite { get; } = Parameter.Switch("excite", "Excite", "Makes the input's envelope a force.");

    public Parameter Sensitivity { get; } = new("sensitivity", "Sensitivity", "dB", -40, 60, 0)
    {
        Description = "The gain on the input's force: at 0, a tap at -12 dB is as loud as the recording.",
        IsLive = true,
    };

    public Parameter Gate { get; } = new("gate", "Gate", "dB", -120, 0, -50)
    {
        Description = "Only the part of the input's envelope above this level is a force.",
        IsLive = true,
    };

    /// <summary>It takes effect at the next Prepare. Without one there is silence.</summary>
    public EventModel? Model { get; set; }

    /// <summary>How many instances play without a trigger; it may be infinite.</summary>
    public double Instances => Count.Value switch
    {
        Auto => Excite.IsOn ? 0 : 1,
        Endless => double.PositiveInfinity,
        _ => Count.Value,
    };

    /// <summary>How long the <see cref="Instances"/>, and any full-scale push of the input, take to die.</summary>
    public double MeasureSeconds(EventModel model)
    {
        if (double.IsInfinity(Instances))
        {
            return Instances;
        }

        var rehearsal = new Performance(model, this);
        float[] envelopes = new float[model.Carriers.Length];
        long steps = 0;
        for (long pushed = Excite.IsOn ? Rate / 10 : 0; steps < pushed || !rehearsal.IsOver; steps++)
        {
            rehearsal.Step(steps < pushed ? Amplitude(Sensitivity) : 0, envelopes);
        }

        return (double)steps / Rate;
    }

    private protected override int OnPrepare()
    {
        _performance = Model is null ? null : new Performance(Model, this);
        if (Model is not null)
        {
            _hop = new float[(Format.SampleRate / Rate) + 1];
            _envelopes = new float[Lanes.Groups(Model.Carriers.Length) * Floats.Count];
            _carriers = new CarrierBank(Model.Carriers, Format.SampleRate, _hop.Length, new Dice((ulong)Seed.Value)[0]);
            _input = new InputEnvelope(Format);
            _gain = new Ramp(Amplitude(Level), Format.FramesIn(Smoothing));
            _semitones = new Ramp(Transpose.Value, (int)(Smoothing * Rate / 1000));
            (_taken, _hopFrames, _steps, _tuned) = (0, 0, 0, 0);

            // No warm-up pulls the trigger, and compiling its path on the audio thread would drop a block.
            new Performance(Model, this).Fire(1);
            _carriers.Render(Lanes.Vectors(_envelopes.AsSpan()), _hop);
        }

        return 0;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        if (_performance is null)
        {
            samples.Clear();
            return;
        }

        int channels = Format.Channels;
        _gain.MoveTo(Amplitude(Level));
        samples = AfterUpstreamDelay(samples);
        while (!samples.IsEmpty)
        {
            if (_taken == _hopFrames)
            {
                RenderHop(_performance);
            }

            Span<float> piece = samples[..Math.Min(samples.Length, (_hopFrames - _taken) * channels)];
            _input.Add(piece);
            for (int i = 0; i < piece.Length;)
            {
                float sample = SoftLimit.Apply((float)_gain.Next() * _hop[_taken++]);
                for (int channel = 0; channel < channels; channel++)
                {
                    piece[i++] = sample;
                }
            }

            samples = samples[piece.Length..];
        }
    }

    private static float Amplitude(Parameter decibels) => (float)Math.Pow(10, decibels.Value / 20);

    private static Parameter Smoothed(string id, string name, string unit, double least, double most, string about) =>
        new(id, name, unit, least, most, 0) { Description = about, IsLive = true, SmoothingMilliseconds = Smoothing };

    private void RenderHop(Performance performance)
    {
        long start = _steps * Format.SampleRate / Rate;
        (_taken, _hopFrames) = (0, (int)((++_steps * Format.SampleRate / Rate) - start));
        if (Trigger.TakePress() is > 0 and double strength)
        {
            performance.Fire((float)strength);
        }

        if (_semitones.Follow(Transpose) is float semitones && semitones != _tuned)
        {
            _carriers.Tune(MathF.Pow(2, semitones / 12));
            _tuned = semitones;
        }

        bool wasAtRest = performance.IsAtRest;
        float drive = Excite.IsOn ? Math.Max(0, _input.Level - Amplitude(Gate)) * Amplitude(Sensitivity) : 0;
        performance.Step(drive, _envelopes);
        if (wasAtRest && performance.IsAtRest)
        {
            Array.Clear(_hop);
        }
        else
        {
            _carriers.Render(Lanes.Vectors(_envelopes.AsSpan()), _hop.AsSpan(0, _hopFrames));
        }
    }
}
