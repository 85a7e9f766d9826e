using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Denoising;

/// <summary>
/// The bands that get a gain each. Up to 8 kHz a band is one bin. Above, where harmonics have blurred and most of the
/// bins are, it is eight, which more than halves the work at 48 kHz.
/// </summary>
internal sealed class Bands
{
    private const double KneeHertz = 8000;
    private const int Pool = 8;

    public Bands(StftLayout layout)
    {
        HertzPerBin = layout.HertzPerBin;
        int pooled = Math.Max(0, layout.Bins - 1 - (int)(KneeHertz / HertzPerBin)) / Pool;
        Singles = layout.Bins - (pooled * Pool);
        Count = Singles + pooled;
    }

    public int Count { get; }

    /// <summary>How many vectors hold the bands.</summary>
    public int Groups => Lanes.Groups(Count);

    /// <summary>How many of the bands are single bins.</summary>
    public int Singles { get; }

    public double HertzPerBin { get; }

    /// <summary>A band's centre.</summary>
    public double Hertz(int band) =>
        HertzPerBin * (band < Singles ? band : Singles + ((band - Singles) * Pool) + ((Pool - 1) / 2.0));

    public double[] Centres()
    {
        double[] centres = new double[Count];
        for (int band = 0; band < Count; band++)
        {
            centres[band] = Hertz(band);
        }

        return centres;
    }

    /// <summary>The whole number of bins, at least one, nearest to a distance in Hz.</summary>
    public int BinsIn(double hertz) => Math.Max(1, (int)Math.Round(hertz / HertzPerBin));

    /// <summary>Gives each band the mean of its bins.</summary>
    public void Average(ReadOnlySpan<float> bins, Span<float> bands)
    {
        bins[..Singles].CopyTo(bands);
        for (int band = Singles, k = Singles; band < Count; band++, k += Pool)
        {
            bands[band] = Vector4.Sum(new Vector4(bins[k..]) + new Vector4(bins[(k + 4)..])) / Pool;
        }
    }

    /// <summary>Gives each bin its band's value.</summary>
    public void Spread(ReadOnlySpan<float> bands, Span<float> bins)
    {
        bands[..Singles].CopyTo(bins);
        for (int band = Singles, k = Singles; band < Count; band++, k += Pool)
        {
            new Vector4(bands[band]).CopyTo(bins[k..]);
            new Vector4(bands[band]).CopyTo(bins[(k + 4)..]);
        }
    }
}
