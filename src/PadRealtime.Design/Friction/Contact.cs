using PadRealtime.Numerics;

namespace PadRealtime.Design.Friction;

/// <summary>
/// The whole mechanism: a slider and a hammer on a resonating object. It is stepped at a multiple of the sample rate,
/// so that it behaves alike at every rate, and the object's velocity is filtered down to the sample rate.
/// </summary>
internal sealed class Contact
{
    private const int LeastStepRate = 88_200;

    /// <summary>At this step rate, the noise has the variance σ3² × velocity × normal force.</summary>
    private const double NoiseRate = 48_000;

    private readonly int _stepsInFrame;
    private readonly double _step, _cutoff;
    private readonly CounterRandom _random;
    private Resonators _modes;
    private Bristles _bristles;
    private Hammer _hammer;
    private LowPass _firstFilter, _secondFilter, _thirdFilter;
    private double _roughness, _velocity;
    private long _steps;

    public Contact(int sampleRate, CounterRandom random)
    {
        _stepsInFrame = (LeastStepRate + sampleRate - 1) / sampleRate;
        (_step, _random) = (1.0 / sampleRate / _stepsInFrame, random);
        _cutoff = Math.Min(0.4 * sampleRate, 20_000) * _step;
        Reset();
    }

    /// <summary>Brings it to rest, to be tuned again.</summary>
    public void Reset()
    {
        (_modes, _bristles, _hammer, _velocity, _steps) = (default, default, default, 0, 0);

        // A Butterworth filter of order 6.
        (_firstFilter, _secondFilter, _thirdFilter) =
            (new(_cutoff, 0.5176), new(_cutoff, 0.7071), new(_cutoff, 1.9319));
    }

    /// <summary>Takes the value of each <see cref="Knob"/>.</summary>
    public void Tune(ReadOnlySpan<double> knobs)
    {
        _modes.Tune(knobs, _step);
        _bristles.Tune(knobs, _step);
        _hammer.Tune(knobs, _step);

        // Uniform noise of width 1 has a variance of 1 / 12.
        _roughness = knobs[(int)Knob.Noise] * Math.Sqrt(12 * knobs[(int)Knob.Force] / (NoiseRate * _step));
    }

    public void Strike(double speed) => _hammer.Strike(speed);

    /// <summary>Gives about a millisecond of the object's velocity, as the sliding moves to a new one.</summary>
    public void Render(double velocity, Span<double> frames)
    {
        double slope = (velocity - _velocity) / (frames.Length * _stepsInFrame), sliding = _velocity;
        double noise = _roughness * Math.Sqrt((velocity + _velocity) / 2);
        foreach (ref double frame in frames)
        {
            for (int i = 0; i < _stepsInFrame; i++)
            {
                sliding += slope;
                double free = sliding - _modes.Turn(_hammer.Step(_modes.Surface));
                double friction = _bristles.Step(free, _modes.Mobility, noise * (_random[_steps++].Uniform - 0.5));
                frame = _thirdFilter.Next(_secondFilter.Next(_firstFilter.Next(_modes.Push(friction))));
            }
        }

        _velocity = velocity;
        _modes.Confine();
        _bristles.Flush();
        _firstFilter.Flush();
        _secondFilter.Flush();
        _thirdFilter.Flush();
    }
}
