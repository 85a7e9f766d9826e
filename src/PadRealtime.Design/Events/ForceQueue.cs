using PadRealtime.Numerics;

namespace PadRealtime.Design.Events;

/// <summary>
/// The forces of every instance that is under way, summed, by step. They all act on one object, so any number may
/// overlap and none is cut off. Only the constructor allocates.
/// </summary>
internal sealed class ForceQueue
{
    private readonly Gesture[] _gestures;
    private readonly float[][] _rings;
    private readonly float[] _draw, _retentions;
    private readonly double[] _strengths;
    private readonly int? _attack;
    private int _now, _pending;

    public ForceQueue(EventModel model)
    {
        (_gestures, _draw, _attack) = (model.Gestures, new float[model.Steps], model.Attack?.Step);
        _rings = [.. _gestures.Select(_ => new float[model.Steps])];
        _retentions = [.. _gestures.Select((_, r) => model.Retention(r))];
        _strengths = [.. _gestures.Select((gesture, r) => Strength(gesture.Force, _retentions[r]))];
    }

    public bool IsEmpty => _pending == 0;

    public void Reset()
    {
        Lanes.Clear(_rings);
        _pending = 0;
    }

    public void AddInferred(float gain)
    {
        for (int r = 0; r < _gestures.Length; r++)
        {
            Add(r, _gestures[r].Force, gain);
        }
    }

    /// <summary>Adds new forces, each as strong as the inferred one times the gain.</summary>
    public void AddDrawn(CounterRandom random, float variation, float gain)
    {
        for (int r = 0; r < _gestures.Length; r++)
        {
            _gestures[r].Draw(random[-1], random[r], variation, _draw, _attack);
            Add(r, _draw, (float)(gain * _strengths[r] / Strength(_draw, _retentions[r])));
        }
    }

    /// <summary>Removes the next step's forces.</summary>
    public void Take(Span<float> forces)
    {
        for (int r = 0; r < _rings.Length; r++)
        {
            (forces[r], _rings[r][_now]) = (_rings[r][_now], 0);
        }

        (_now, _pending) = ((_now + 1) % _draw.Length, Math.Max(0, _pending - 1));
    }

    /// <summary>The root of the energy that a force gives to an exponentially decaying band, tail included.</summary>
    private static double Strength(float[] force, double retention)
    {
        double amplitude = 0, energy = 0;
        foreach (float value in force)
        {
            amplitude = (retention * amplitude) + value + 1e-30;
            energy += amplitude * amplitude;
        }

        return Math.Sqrt(energy + (Math.Pow(retention * amplitude, 2) / (1 - (retention * retention))));
    }

    private void Add(int r, float[] force, float gain)
    {
        float[] ring = _rings[r];
        for (int k = 0, at = _now; k < force.Length; k++, at = at + 1 == ring.Length ? 0 : at + 1)
        {
            ring[at] += gain * force[k];
        }

        _pending = force.Length;
    }
}
