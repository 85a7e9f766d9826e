using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Design.Modal;

/// <summary>
/// Sinusoids, a step at a time. Lanes hold successive samples, and each is computed from its phase, so nothing drifts,
/// no sum crosses lanes, and a silent mode costs nothing.
/// </summary>
internal sealed class SineBank
{
    /// <summary>In cycles a sample: a mode fades out between these.</summary>
    private const double FadeFrom = 0.45, FadeTo = 0.49;

    /// <summary>−160 dB.</summary>
    private const float Inaudible = 1e-8f;

    private readonly int _rate;
    private readonly double[] _phases;
    private readonly float[] _amplitudes, _samples;

    public SineBank(int count, int rate, int longestStep) => (_rate, _phases, _amplitudes, _samples) =
        (rate, new double[count], new float[count], new float[Groups(longestStep) * Floats.Count]);

    public void Reset() => Array.Clear(_amplitudes);

    /// <summary>Makes a step, over which each amplitude moves in a line to its new value times the gain.</summary>
    public void Render(
        Span<float> step, ReadOnlySpan<double> hertz, double ratio, ReadOnlySpan<float> amplitudes, float gain)
    {
        int frames = step.Length;
        Span<Floats> sums = Vectors(_samples.AsSpan())[..Groups(frames)];
        sums.Clear();
        for (int mode = 0; mode < _phases.Length; mode++)
        {
            double turn = Math.Min(hertz[mode] * ratio / _rate, FadeTo);
            float from = _amplitudes[mode];
            float to = amplitudes[mode] * gain * (float)Math.Min(1, (FadeTo - turn) / (FadeTo - FadeFrom));
            _amplitudes[mode] = to = to > Inaudible ? to : 0;
            if (from + to > 0)
            {
                // A quadratic phase spreads the crests, and leaves close modes to start together as struck ones do.
                double phase = from > 0 ? _phases[mode] : Math.Pow(hertz[mode] / 500, 2) % 1;
                Add(sums, (float)phase, (float)turn, from, (to - from) / frames);
                phase += turn * frames;
                _phases[mode] = phase - Math.Floor(phase);
            }
        }

        _samples.AsSpan(0, frames).CopyTo(step);
    }

    private static void Add(Span<Floats> sums, float phase, float turn, float amplitude, float slope)
    {
        Floats index = Floats.Indices;
        foreach (ref Floats sum in sums)
        {
            Floats wave = Cosine(MulAdd(index, All(turn), All(phase)));
            sum = MulAdd(wave, MulAdd(index, All(slope), All(amplitude)), sum);
            index += All(Floats.Count);
        }
    }

    /// <summary>cos 2πx within 4e-6, as the series of the sine of what is left of a quarter turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Cosine(Floats cycles)
    {
        Floats x = MulAdd(Vector.Abs(cycles - Vector.Round(cycles)), All(-MathF.Tau), All(MathF.PI / 2));
        Floats square = x * x, series = MulAdd(square, All(1f / 362_880), All(-1f / 5040));
        series = MulAdd(square, series, All(1f / 120));
        series = MulAdd(square, series, All(-1f / 6));
        return x * MulAdd(square, series, Floats.One);
    }
}
