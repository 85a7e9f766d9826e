using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>Plays a <see cref="Rhythm"/>, whose tempo wanders.</summary>
internal sealed class RhythmPlayer(Rhythm rhythm, CounterRandom random)
{
    /// <summary>The tempo forgets itself over this many cycles.</summary>
    public const double DriftCycles = 6;

    private double _phase, _wander;
    private long _hops;

    public void Reset() => (_phase, _wander, _hops) = (random[-2].Uniform, random[-3].Gaussian, 0);

    public void AddTo(Span<Floats> drives, float seconds)
    {
        double cycles = rhythm.Hertz * seconds, kept = Math.Exp(-cycles / DriftCycles);
        _wander = (_wander * kept) + (Math.Sqrt(12 * (1 - (kept * kept))) * (random[_hops++].Uniform - 0.5));
        _phase = (_phase + (cycles * (1 + (rhythm.Drift * _wander)))) % 1;

        // Harmonics that a hop cannot carry would alias.
        Complex first = Complex.FromPolarCoordinates(1, Math.Tau * _phase), harmonic = first;
        for (int h = 0; h < TextureModel.Harmonics && (h + 1) * cycles < 0.5; h++, harmonic *= first)
        {
            ReadOnlySpan<Floats> cosines = Vectors(rhythm.Weights[2 * h]), sines = Vectors(rhythm.Weights[(2 * h) + 1]);
            for (int group = 0; group < drives.Length; group++)
            {
                drives[group] += (cosines[group] * (float)harmonic.Real) + (sines[group] * (float)harmonic.Imaginary);
            }
        }
    }
}
