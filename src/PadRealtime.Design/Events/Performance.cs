using PadRealtime.Design.Forces;
using PadRealtime.Numerics;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>
/// The band envelopes that a player's controls call for, a step at a time and whatever the sample rate. Only the
/// constructor allocates.
/// </summary>
internal sealed class Performance
{
    /// <summary>Without a force, the sound ends at this share of the recording's peak, or fades by this step.</summary>
    public const int LongestTail = 5 * Rate;

    private const float Inaudible = 3e-4f;
    private const int FadeSteps = Rate;

    /// <summary>A tap of this amplitude and length on the input peaks as the recording does.</summary>
    private const float TapAmplitude = 0.25f;

    private const int TapSteps = 8;

    private readonly EventPlayer _controls;
    private readonly ForceQueue _queue;
    private readonly ForceStepper _stepper;
    private readonly float[] _forces, _tap;
    private readonly float _peak;
    private readonly double _count;
    private readonly int _wait, _ownInterval;
    private readonly Dice _dice;
    private long _instances, _scheduled, _unforced = LongestTail;
    private double _sinceScheduled, _fade = 1;

    public Performance(EventModel model, EventPlayer controls)
    {
        (_controls, _queue, _stepper) = (controls, new ForceQueue(model), new ForceStepper(model.Dynamics));
        (_dice, _count) = (new Dice((ulong)controls.Seed.Value)[1], controls.Instances);
        _forces = new float[model.Gestures.Length];
        _peak = model.Peak([.. model.Gestures.Select(gesture => gesture.Force)]);
        _tap = Tap(model, _peak);
        _wait = controls.Reconstruct.IsOn ? model.StartSteps : 0;
        _ownInterval = model.Steps;
    }

    /// <summary>Whether the last step was silent, and the next will be unless something strikes.</summary>
    public bool IsAtRest => _unforced >= LongestTail;

    public bool IsOver => IsAtRest && _scheduled >= _count;

    /// <summary>Starts an instance at the next step, at a strength from 0 to 1.</summary>
    public void Fire(float strength)
    {
        Dice dice = _dice[_instances++];
        if (_controls.Reconstruct.IsOn)
        {
            _queue.AddInferred(strength);
        }
        else
        {
            _queue.AddDrawn(dice, (float)_controls.Variation.Value, strength);
        }
    }

    /// <summary>Takes the amplitude with which the input drives the sound, and gives each band's envelope.</summary>
    public void Step(float drive, Span<float> envelopes)
    {
        Schedule();
        _unforced = drive > 0 || !_queue.IsEmpty ? 0 : _unforced + 1;
        if (IsAtRest)
        {
            _stepper.Reset();
            envelopes.Clear();
            return;
        }

        _queue.Take(_forces);
        for (int r = 0; r < _forces.Length; r++)
        {
            _forces[r] += drive * _tap[r];
        }

        // Struck while it fades, it comes back over a tap's length.
        _fade = Math.Min(_fade + (1.0 / TapSteps), Math.Min(1, (double)(LongestTail - _unforced) / FadeSteps));
        ReadOnlySpan<float> amplitudes = _stepper.Step(_forces);
        float power = 0;
        for (int band = 0; band < amplitudes.Length; band++)
        {
            envelopes[band] = Lanes.Flush((float)_fade * amplitudes[band]);
            power += envelopes[band] * envelopes[band];
        }

        if (_unforced > ForceModel.LongestDelay && MathF.Sqrt(power) <= Inaudible * _peak)
        {
            _unforced = LongestTail - 1;
        }
    }

    /// <summary>The forces for an input of unit amplitude: the recording's mixture, scaled by bisection.</summary>
    private static float[] Tap(EventModel model, float peak)
    {
        float[] mixture = [.. model.Gestures.Select(gesture => gesture.Force.Average())];
        (float low, float high) = (1e-3f, 1e5f);
        while (high > 1.01 * low)
        {
            float scale = MathF.Sqrt(low * high);
            float[][] tap = [.. mixture.Select(force => Enumerable.Range(0, TapSteps + ForceModel.LongestDelay)
                .Select(step => step < TapSteps ? scale * force : 0).ToArray())];
            (low, high) = model.Peak(tap) < peak ? (scale, high) : (low, scale);
        }

        return [.. mixture.Select(force => force * low / TapAmplitude)];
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
