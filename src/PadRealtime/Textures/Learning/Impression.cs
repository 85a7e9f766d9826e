namespace PadRealtime.Textures.Learning;

/// <summary>What can be heard of a texture: the statistics of its <see cref="Cochlea"/> envelopes.</summary>
internal sealed class Impression
{
    /// <summary>Slopes are taken over this long.</summary>
    private const double SlopeSeconds = 0.003;

    public Impression(Cochlea cochlea, float[] sound)
    {
        (float[][] envelopes, double[] powers) = cochlea.Hear(sound);
        int span = (int)Math.Round(SlopeSeconds * cochlea.PerSecond);
        Bands = new BandImpression[envelopes.Length];
        foreach ((int band, float[] envelope) in envelopes.Index())
        {
            float mean = envelope.Average();
            float[] slopes = new float[envelope.Length - span];
            for (int t = 0; t < envelope.Length; t++)
            {
                envelope[t] = (envelope[t] / mean) - 1;
            }

            for (int t = 0; t < slopes.Length; t++)
            {
                slopes[t] = envelope[t + span] - envelope[t];
            }

            (double depth, double skew) = Shape(envelope);
            Bands[band] = new BandImpression(powers[band], depth, skew, Shape(slopes).Skew);
        }

        Modulation = new ModulationSpectra(envelopes, cochlea.PerSecond);
    }

    public BandImpression[] Bands { get; }

    /// <summary>Of the envelopes over their means.</summary>
    public ModulationSpectra Modulation { get; }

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
internal readonly record struct BandImpression(double Power, double Depth, double Skew, double Asymmetry);
