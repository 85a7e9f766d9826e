using PadRealtime.Numerics;

namespace PadRealtime.Design.Voices;

/// <summary>
/// The paper's particle filter. The kernels relate an amplitude to the one a lag before, so each step's particles
/// descend from those of a lag ago.
/// </summary>
internal sealed class ParticleFilter(int particles, int longestLag, int seed)
{
    private readonly float[] _past = new float[(longestLag + 1) * particles];
    private readonly float[] _moved = new float[particles], _cumulative = new float[particles];
    private readonly CounterRandom _random = new((ulong)seed);
    private long _steps;

    public void Reset()
    {
        Array.Clear(_past);
        _steps = 0;
    }

    /// <summary>Returns the particle of the highest weight, and leaves the slice weighed by the lag signal.</summary>
    /// <param name="slice">The kernels at this step's frequency and phase.</param>
    /// <param name="lag">The lag signal, once there is one.</param>
    /// <param name="lagSteps">How many steps ago that was.</param>
    public float Step(KernelSlice slice, float? lag, int lagSteps)
    {
        // Equation 10. Resampling leaves copies side by side, and they share one distribution.
        CounterRandom random = _random[_steps];
        ReadOnlySpan<float> parents = At(Math.Max(0, _steps - lagSteps));
        for (int i = 0; i < particles; i++)
        {
            if (i == 0 || parents[i] != parents[i - 1])
            {
                slice.Given(lag is null ? null : parents[i]).Weigh();
            }

            _moved[i] = slice.Draw((float)random[i].Uniform, (float)random[i][0].Gaussian);
        }

        // Equation 11.
        slice.Given(lag);
        (float total, float highest, float best) = (0, 0, 0);
        for (int i = 0; i < particles; i++)
        {
            float weight = slice.Strength(_moved[i]);
            _cumulative[i] = total += weight;
            (highest, best) = weight > highest ? (weight, _moved[i]) : (highest, best);
        }

        Resample(At(_steps++), (float)random.Uniform);
        return best;
    }

    /// <summary>With replacement, at evenly spaced points of the cumulative weight.</summary>
    private void Resample(Span<float> survivors, float offset)
    {
        float spacing = _cumulative[^1] / particles;
        for (int i = 0, chosen = 0; i < particles; i++)
        {
            while (chosen < particles - 1 && _cumulative[chosen] < (i + offset) * spacing)
            {
                chosen++;
            }

            survivors[i] = _moved[chosen];
        }
    }

    private Span<float> At(long step) => _past.AsSpan((int)(step % (longestLag + 1)) * particles, particles);
}
