using PadRealtime.Numerics;

namespace PadRealtime.Textures.Grains;

/// <summary>Tilts a spectrum at constant power, by adding low-pass filters an octave apart to the sound.</summary>
/// <param name="powers">The sound's in each of the <see cref="TextureBands"/>.</param>
/// <param name="sampleRate">In Hz.</param>
/// <param name="channels">How many there are.</param>
internal sealed class Tilt(float[] powers, int sampleRate, int channels)
{
    private const int Filters = 9;
    private const double LowestHertz = 62.5;

    private readonly double[] _centres = TextureBands.Centres;
    private readonly float[] _states = new float[Filters * channels], _weights = new float[Filters + 1];

    private readonly float[] _rates = [.. Enumerable.Range(0, Filters)
        .Select(k => (float)(1 - Math.Exp(-Math.Tau * LowestHertz * (1 << k) / sampleRate)))];

    private float _slope;

    public void Reset() => Array.Clear(_states);

    /// <param name="slope">In dB an octave.</param>
    /// <param name="hops">Each channel's sound, changed in place.</param>
    public void Apply(float slope, float[][] hops)
    {
        if (slope == 0)
        {
            return;
        }

        if (slope != _slope)
        {
            Design(_slope = slope);
        }

        for (int channel = 0; channel < hops.Length; channel++)
        {
            Span<float> states = _states.AsSpan(channel * Filters, Filters);
            foreach (ref float sample in hops[channel].AsSpan())
            {
                float sum = _weights[Filters] * sample;
                for (int k = 0; k < Filters; k++)
                {
                    states[k] = Lanes.Flush(states[k] + (_rates[k] * (sample - states[k])));
                    sum += _weights[k] * states[k];
                }

                sample = sum;
            }
        }
    }

    private void Design(float slope)
    {
        for (int k = 0; k <= Filters; k++)
        {
            _weights[k] = MathF.Pow(10, slope * k / 20) - (k < Filters ? MathF.Pow(10, slope * (k + 1) / 20) : 0);
        }

        (double plain, double tilted) = (1e-30, 1e-30);
        for (int band = 0; band < powers.Length; band++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * _centres[band] / sampleRate);
            (double re, double im) = (_weights[Filters], 0);
            for (int k = 0; k < Filters; k++)
            {
                (double a, double b) = (1 - ((1 - _rates[k]) * cos), (1 - _rates[k]) * sin);
                double scale = _weights[k] * _rates[k] / ((a * a) + (b * b));
                (re, im) = (re + (scale * a), im - (scale * b));
            }

            (plain, tilted) = (plain + powers[band], tilted + (powers[band] * ((re * re) + (im * im))));
        }

        foreach (ref float weight in _weights.AsSpan())
        {
            weight *= (float)Math.Sqrt(plain / tilted);
        }
    }
}
