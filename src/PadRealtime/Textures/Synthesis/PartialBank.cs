using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>Oscillators for the partials that are sounding. One that finds none free is left out.</summary>
internal sealed class PartialBank(SynthesisLayout layout)
{
    private const int Count = 48;

    /// <summary>A partial ends with a fade of this long.</summary>
    private const float FadeSeconds = 0.015f;

    private readonly Sounding[] _sounding = new Sounding[Count];
    private readonly float[] _re = new float[Count], _im = new float[Count], _levels = new float[Count];
    private readonly float[] _radians = new float[Count], _decibels = new float[Count], _gains = new float[Count];

    public void Reset() => Clear(_sounding, _re, _im, _levels, _radians, _decibels, _gains);

    public void Start(PartialPoint[] points, int band, float gain, float pitch, float phase)
    {
        for (int i = 0; i < Count; i++)
        {
            if (_sounding[i].Points is null)
            {
                // It waits as long as the noise takes to pass its filters.
                _sounding[i] = new Sounding
                {
                    Points = points,
                    Band = band,
                    Gain = gain * MathF.Sqrt(2),
                    Pitch = pitch * MathF.Tau / layout.SampleRate,
                    Wait = layout.DelayHops,
                };
                ((_im[i], _re[i]), _levels[i]) = (MathF.SinCos(phase), 0);
                return;
            }
        }
    }

    /// <summary>Adds a hop of the partials.</summary>
    /// <param name="speed">The factor on their clock.</param>
    /// <param name="gain">On all of them.</param>
    /// <param name="bandGains">On those of each band.</param>
    /// <param name="sums">A vector for each frame of the hop.</param>
    public void Render(float speed, float gain, ReadOnlySpan<float> bandGains, Span<Floats> sums)
    {
        for (int first = 0; first < Count; first += Floats.Count)
        {
            bool isHeard = false;
            for (int i = first; i < first + Floats.Count; i++)
            {
                isHeard |= _sounding[i].Points is not null;
                _gains[i] = _sounding[i].Points is null
                    ? 0
                    : Advance(i, speed * layout.HopSeconds) * gain * bandGains[_sounding[i].Band];
            }

            if (isHeard)
            {
                Oscillate(first, sums);
            }
        }
    }

    /// <summary>Sets an oscillator's frequency and level, and returns its gain.</summary>
    private float Advance(int i, float seconds)
    {
        ref Sounding each = ref _sounding[i];
        if (each.Wait > 0)
        {
            each.Wait--;
            return 0;
        }

        PartialPoint[] points = each.Points!;
        while (each.Point + 2 < points.Length && each.Age >= points[each.Point + 1].Seconds)
        {
            each.Point++;
        }

        (PartialPoint from, PartialPoint to) = (points[each.Point], points[each.Point + 1]);
        float share = Math.Clamp((each.Age - from.Seconds) / MathF.Max(to.Seconds - from.Seconds, 1e-4f), 0, 1);
        _radians[i] = float.Lerp(from.Hertz, to.Hertz, share) * each.Pitch;
        _decibels[i] = float.Lerp(from.Decibels, to.Decibels, share);
        float left = Math.Clamp(1 - ((each.Age - points[^1].Seconds) / FadeSeconds), 0, 1);
        (each.Age, each.Points) = (each.Age + seconds, left > 0 ? points : null);
        return _radians[i] < 0.98f * MathF.PI ? each.Gain * left : 0;
    }

    private void Oscillate(int first, Span<Floats> sums)
    {
        (Floats turnIm, Floats turnRe) = Vector.SinCos(new Floats(_radians, first));
        Floats target = Flush(Exp(new Floats(_decibels, first) * (MathF.Log(10) / 20)) * new Floats(_gains, first));
        Floats re = new(_re, first), im = new(_im, first), level = new(_levels, first);
        Floats slope = (target - level) / sums.Length;
        foreach (ref Floats sum in sums)
        {
            Floats next = MulAdd(re, turnRe, -(im * turnIm));
            im = MulAdd(re, turnIm, im * turnRe);
            re = next;
            level += slope;
            sum = MulAdd(re, level, sum);
        }

        // Rounding would otherwise let the oscillators grow or die.
        Floats correction = (All(3) - MulAdd(re, re, im * im)) * 0.5f;
        (re * correction).CopyTo(_re, first);
        (im * correction).CopyTo(_im, first);
        target.CopyTo(_levels, first);
    }

    private struct Sounding
    {
        public PartialPoint[]? Points;
        public float Gain, Pitch, Age;
        public int Band, Point, Wait;
    }
}
