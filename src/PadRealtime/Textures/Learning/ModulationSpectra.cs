using System.Buffers;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// The Fourier transforms of the bands' envelopes, and from them how the bands move together at each speed.
/// </summary>
internal sealed class ModulationSpectra
{
    private readonly RealFft _fft;
    private readonly Spectrum[] _spectra;
    private readonly float[] _padded;

    /// <param name="bands">How many series there are.</param>
    /// <param name="length">How many values each has.</param>
    /// <param name="perSecond">Their values a second.</param>
    public ModulationSpectra(int bands, int length, double perSecond)
    {
        _fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)length));
        (_padded, HertzPerBin, Scale) = (new float[_fft.Size], perSecond / _fft.Size, 2.0 / length / _fft.Size);
        _spectra = [.. Enumerable.Range(0, bands).Select(_ => new Spectrum(_fft.PaddedBins))];
    }

    public double HertzPerBin { get; }

    /// <summary>Times a bin's |value|², this is its share of the variance.</summary>
    public double Scale { get; }

    /// <param name="series">One for each band, with a mean of zero.</param>
    public void Measure(float[][] series)
    {
        foreach ((float[] values, Spectrum spectrum) in series.Zip(_spectra))
        {
            values.CopyTo(_padded, 0);
            _fft.Forward(_padded, spectrum.Re, spectrum.Im);
        }
    }

    /// <summary>The bands' covariance between two modulation frequencies.</summary>
    /// <param name="from">In Hz.</param>
    /// <param name="to">In Hz.</param>
    /// <param name="ofSlopes">Whether each frequency counts by its square, as it does in the envelopes' slopes.</param>
    public BandMatrix Covariance(double from, double to, bool ofSlopes = false)
    {
        int first = BinAt(from), count = BinAt(to) - first, width = Lanes.Groups(2 * count) * Floats.Count;
        float[] parts = ArrayPool<float>.Shared.Rent(_spectra.Length * width);
        var covariance = new BandMatrix(_spectra.Length, _spectra.Length);
        foreach ((int band, Spectrum spectrum) in _spectra.Index())
        {
            Span<float> values = parts.AsSpan(band * width, width);
            values.Clear();
            for (int i = 0; i < count; i++)
            {
                float weight = ofSlopes ? (float)((first + i) * HertzPerBin) : 1;
                (values[i], values[count + i]) = (weight * spectrum.Re[first + i], weight * spectrum.Im[first + i]);
            }

            for (int other = 0; other <= band; other++)
            {
                covariance[band, other] =
                    covariance[other, band] = Scale * Lanes.Dot(values, parts.AsSpan(other * width, width));
            }
        }

        ArrayPool<float>.Shared.Return(parts);
        return covariance;
    }

    private int BinAt(double hertz) => (int)Math.Min(_fft.Bins, Math.Ceiling(hertz / HertzPerBin));
}
