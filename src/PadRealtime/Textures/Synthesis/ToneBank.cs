using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>A model's tones, each following the envelope of its band.</summary>
internal sealed class ToneBank
{
    /// <summary>
    /// How much of the way to its envelope a tone moves in a hop. Any faster, and it would be heard to crackle.
    /// </summary>
    private const float Following = 0.08f;

    private readonly Oscillators[] _oscillators, _start;
    private readonly int[] _bands;
    private readonly float[] _peaks, _targets;

    public ToneBank(Tone[] tones, int sampleRate, CounterRandom random)
    {
        tones = [.. tones.Where(tone => tone.Hertz < 0.49 * sampleRate)];
        _bands = [.. tones.Select(tone => TextureBands.Nearest(tone.Hertz))];
        _peaks = [.. tones.Select(tone => MathF.Sqrt(2) * MathF.Pow(10, tone.Decibels / 20))];
        _oscillators = new Oscillators[Groups(tones.Length)];
        _targets = new float[_oscillators.Length * Floats.Count];
        for (int group = 0; group < _oscillators.Length; group++)
        {
            ref Oscillators o = ref _oscillators[group];
            (o.TurnIm, o.TurnRe) =
                Vector.SinCos(Gather(group, tones.Length, i => Math.Tau * tones[i].Hertz / sampleRate));
            (o.Im, o.Re) = Vector.SinCos(Gather(group, tones.Length, i => Math.Tau * random[i].Uniform));
        }

        _start = [.. _oscillators];
    }

    public void Reset() => _start.CopyTo(_oscillators, 0);

    /// <summary>Adds a hop of the tones, times <paramref name="share"/> and their bands' envelopes.</summary>
    public void Render(ReadOnlySpan<float> envelopes, float share, Span<Floats> sums)
    {
        for (int i = 0; i < _bands.Length; i++)
        {
            _targets[i] = share * _peaks[i] * envelopes[_bands[i]];
        }

        for (int group = 0; group < _oscillators.Length; group++)
        {
            ref Oscillators o = ref _oscillators[group];
            Floats slope = Flush((new Floats(_targets, group * Floats.Count) - o.Level) * (Following / sums.Length));
            Floats re = o.Re, im = o.Im, level = o.Level, turnRe = o.TurnRe, turnIm = o.TurnIm;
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
            (o.Re, o.Im, o.Level) = (re * correction, im * correction, level);
        }
    }

    private struct Oscillators
    {
        public Floats Re, Im, TurnRe, TurnIm, Level;
    }
}
