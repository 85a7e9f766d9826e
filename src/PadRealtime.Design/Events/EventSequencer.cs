using PadRealtime.Design.Forces;
using PadRealtime.Numerics;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>
/// The band envelopes that a player's controls call for, a step at a time and whatever the sample rate. Only the
/// constructor allocates.
/// </summary>
internal sealed class EventSequencer
{
    /// <summary>Without a force, the sound ends at this share of the recording's peak.</summary>
    private const float Inaudible = 3e-4f;

    /// <summary>
    /// A recording says little about ringing that outlasts it, and steady background can be fitted as such. So a tail
    /// fades out within the event's own length, kept between these limits.
    /// </summary>
    private const int ShortestTail = Rate, LongestTail = 5 * Rate;

    /// <summary>Struck while it fades, the sound comes back by this much a step.</summary>
    private const double Recovery = 0.25;

    private readonly EventModel _model;
    private readonly EventPlayer _controls;
    private readonly ForceQueue _queue;
    private readonly ForceStepper _stepper;
    private readonly InputForces _input;
    private readonly float[] _forces;
    private readonly float _peak;
    private readonly double _count;
    private readonly int _wait, _ownInterval, _tail;
    private readonly CounterRandom _random;
    private long _instances, _scheduled, _unforced, _sinceFired;
    private float _blow;
    private double _sinceScheduled, _fade;

    public EventSequencer(EventModel model, EventPlayer controls)
    {
        (_controls, _queue, _stepper) = (controls, new ForceQueue(model), new ForceStepper(model.Dynamics));
        (_random, _count) = (new CounterRandom((ulong)controls.Seed.Value)[1], controls.Instances);
        (_model, _forces) = (model, new float[model.Gestures.Length]);
        _peak = model.Peak([.. model.Gestures.Select(gesture => gesture.Force)]);
        _input = new InputForces(model, _peak);
        _wait = controls.Reconstruct.IsOn ? model.StartSteps : 0;
        (_ownInterval, _tail) = (model.Steps, Math.Clamp(model.Steps, ShortestTail, LongestTail));
        Reset();
    }

    /// <summary>Whether the last step was silent, and the next will be unless something strikes.</summary>
    public bool IsAtRest => _unforced >= _tail;

    /// <summary>Where the newest instance's glide was at the last step.</summary>
    public float Semitones => _sinceFired >= 0 && _sinceFired < _model.Glide.Length ? _model.Glide[_sinceFired] : 0;

    /// <summary>Whether the last step was a sharp attack's first.</summary>
    public bool IsSharp => _sinceFired == _model.Attack?.Step;

    public bool IsOver => IsAtRest && _scheduled >= _count;

    public void Reset()
    {
        _queue.Reset();
        _stepper.Reset();
        _input.Reset();
        (_instances, _scheduled, _unforced, _sinceScheduled, _fade) = (0, 0, LongestTail, 0, 1);
        (_sinceFired, _blow) = (int.MaxValue, 0);
    }

    /// <summary>Starts an instance at the next step, at a strength from 0 to 1.</summary>
    public void Fire(float strength)
    {
        CounterRandom random = _random[_instances++];
        double variation = _controls.Reconstruct.IsOn ? 0 : _controls.Variation.Value;
        (_sinceFired, _blow) = (-1, strength * (float)Math.Sqrt(1 - (variation * variation)));
        if (_controls.Reconstruct.IsOn)
        {
            _queue.AddInferred(strength);
        }
        else
        {
            _queue.AddDrawn(random, (float)variation, strength);
        }
    }

    /// <summary>Takes the amplitude with which the input drives the sound, and gives each band's envelope.</summary>
    public void Step(float drive, Span<float> envelopes)
    {
        Schedule();
        _sinceFired++;
        bool isStruck = !_queue.IsEmpty;
        _queue.Take(_forces);
        _unforced = _input.AddTo(_forces, drive) || isStruck ? 0 : _unforced + 1;
        if (IsAtRest)
        {
            _stepper.Reset();
            envelopes.Clear();
            return;
        }

        _fade = Math.Min(_fade + Recovery, Math.Min(1, 2.0 * (_tail - _unforced) / _tail));
        ReadOnlySpan<float> amplitudes = _stepper.Step(_forces);
        ReadOnlySpan<float> blow = _model.Attack is { } attack && _sinceFired - attack.Step is >= 0 and < Attack.Steps
            ? attack.Amplitudes[_sinceFired - attack.Step]
            : [];
        float power = 0;
        for (int band = 0; band < amplitudes.Length; band++)
        {
            envelopes[band] = Lanes.Flush((float)_fade * amplitudes[band]) + (blow.IsEmpty ? 0 : _blow * blow[band]);
            power += envelopes[band] * envelopes[band];
        }

        if (_unforced > ForceModel.LongestDelay && MathF.Sqrt(power) <= Inaudible * _peak)
        {
            _unforced = _tail - 1;
        }
    }

    private void Schedule()
    {
        double seconds = _controls.Interval.Value, interval = seconds > 0 ? seconds * Rate : _ownInterval;
        double late = _sinceScheduled++ - (_scheduled == 0 ? _wait : interval);
        if (_scheduled < _count && late >= 0)
        {
            // The fraction of a step is carried over, so that the pace is exact.
            (_sinceScheduled, _scheduled) = (1 + (late % 1), _scheduled + 1);
            Fire(1);
        }
    }
}
