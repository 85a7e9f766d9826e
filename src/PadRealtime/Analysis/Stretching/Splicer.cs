using PadRealtime.Filterbanks;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Stretching;

/// <summary>
/// Adds up the phasors (eq. F.55), and fades from each frame's sum to the next. Frames of noise partly cancel where
/// they overlap, so one gain for all channels gives back the power that they had apart.
/// </summary>
internal sealed class Splicer
{
    private const int HopsPerFade = 6;
    private const float MostGain = 2, Forgetting = 0.5f;

    private readonly UniformPhasors _bank;
    private readonly float[] _fade, _powerFade, _frame, _power;
    private readonly float[][] _sums;
    private float _wanted, _got, _gain = 1;

    public Splicer(UniformPhasors bank, int channels)
    {
        // The fade stops short of the samples on to which the analysis window's tails are folded.
        (_bank, Hop, _frame) = (bank, bank.Period / 4, new float[bank.Fft.Size]);
        int length = HopsPerFade * Hop;
        (_fade, _powerFade, _power) = (new float[length], new float[length], new float[length]);
        _sums = [.. Enumerable.Range(0, channels).Select(_ => new float[Hop + length])];
        double Taper(int n) => Tapers.Hann((double)n / length);
        for (int n = 0; n < length; n++)
        {
            double overlap = Enumerable.Range(0, HopsPerFade).Select(hop => (n % Hop) + (hop * Hop))
                .Sum(m => Taper(m) * bank.Window(m - Reach));
            _fade[n] = (float)(Taper(n) / overlap);
            _powerFade[n] = _fade[n] / bank.Window(n - Reach);
        }
    }

    /// <summary>Frames of output from one set of phasors to the next.</summary>
    public int Hop { get; }

    /// <summary>How far before the newest phasors the hop that is emitted starts.</summary>
    public int Delay => Reach + Hop;

    /// <summary>How far each way a set of phasors is heard.</summary>
    private int Reach => HopsPerFade * Hop / 2;

    public void Add(int channel, Spectrum phasors)
    {
        _bank.Fft.Inverse(phasors.Re, phasors.Im, _frame);
        Span<float> middle = _frame.AsSpan(_bank.Period - Reach, _fade.Length);
        AddProduct(middle, _fade, _sums[channel].AsSpan(Hop));
        ReadOnlySpan<Floats> samples = Vectors(middle), weights = Vectors(_powerFade);
        Span<Floats> power = Vectors(_power.AsSpan());
        for (int i = 0; i < samples.Length; i++)
        {
            power[i] = MulAdd(samples[i] * samples[i], weights[i], power[i]);
        }
    }

    /// <summary>Writes the hop before the one just completed, so that the gain has settled by an attack.</summary>
    public void Emit(Span<float> interleaved)
    {
        (_wanted, _got) = (Forgetting * _wanted, Forgetting * _got);
        foreach (Floats power in Vectors(_power.AsSpan(0, Hop)))
        {
            _wanted += Vector.Sum(power);
        }

        foreach (float[] sum in _sums)
        {
            _got += Dot(sum.AsSpan(Hop, Hop), sum.AsSpan(Hop));
        }

        float gain = _got > 1e-30f ? Math.Min(MathF.Sqrt(_wanted / _got), MostGain) : 1, step = (gain - _gain) / Hop;
        for (int channel = 0; channel < _sums.Length; channel++)
        {
            float[] sum = _sums[channel];
            for (int i = 0; i < Hop; i++)
            {
                interleaved[(i * _sums.Length) + channel] = sum[i] * (_gain + (step * i));
            }

            Shift(sum);
        }

        Shift(_power);
        _gain = gain;
    }

    private void Shift(Span<float> sum)
    {
        sum[Hop..].CopyTo(sum);
        sum[^Hop..].Clear();
    }
}
