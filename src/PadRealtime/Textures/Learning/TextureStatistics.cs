namespace PadRealtime.Textures.Learning;

/// <summary>What can be heard of a texture: the statistics of its <see cref="Cochlea"/> envelopes.</summary>
internal sealed class TextureStatistics
{
    /// <summary>Slopes are taken over this long.</summary>
    private const double SlopeSeconds = 0.003;

    private readonly Cochlea _cochlea;
    private readonly float[][] _envelopes;

    /// <summary>Makes room to <see cref="Hear"/> sounds of this many frames.</summary>
    public TextureStatistics(Cochlea cochlea, int frames)
    {
        (_cochlea, _envelopes) = (cochlea, cochlea.EnvelopesFor(frames));
        Bands = new BandStatistics[_envelopes.Length];
        Modulation = new ModulationSpectra(_envelopes.Length, _envelopes[0].Length, cochlea.PerSecond);
    }

    public TextureStatistics(Cochlea cochlea, ReadOnlySpan<float> sound)
        : this(cochlea, sound.Length) => Hear(sound);

    public BandStatistics[] Bands { get; }

    /// <summary>Of the envelopes over their means.</summary>
    public ModulationSpectra Modulation { get; }

    /// <summary>Replaces the statistics with this sound's.</summary>
    public void Hear(ReadOnlySpan<float> sound)
    {
        double[] powers = _cochlea.Hear(sound, _envelopes);
        int span = (int)Math.Round(SlopeSeconds * _cochlea.PerSecond);
        float[] slopes = new float[_envelopes[0].Length - span];
        foreach ((int band, float[] envelope) in _envelopes.Index())
        {
            float mean = envelope.Average();
            for (int t = 0; t < envelope.Length; t++)
            {
                envelope[t] = (envelope[t] / mean) - 1;
            }

            for (int t = 0; t < slopes.Length; t++)
            {
                slopes[t] = envelope[t + span] - envelope[t];
            }

            (double depth, double skew) = Shape(envelope);
            Bands[band] = new BandStatistics(powers[band], depth, skew, Shape(slopes).Skew);
        }

        Modulation.Measure(_envelopes);
    }

    private static (double Deviation, double Skew) Shape(float[] centred)
    {
        double second = 1e-12, third = 0;
        foreach (float x in centred)
        {
            (second, third) = (second + (x * x), third + (x * x * x));
        }

        double deviation = Math.Sqrt(second / centred.Length);
        return (deviation, third / second / deviation);
    }
}

/// <summary>One band's statistics.</summary>
/// <param name="Power">Its mean power.</param>
/// <param name="Depth">Its envelope's standard deviation over its mean.</param>
/// <param name="Skew">Its envelope's skew, which is high for sparse events.</param>
/// <param name="Asymmetry">The skew of its envelope's slope, which is high for a fast attack and a slow decay.</param>
internal readonly record struct BandStatistics(double Power, double Depth, double Skew, double Asymmetry);
