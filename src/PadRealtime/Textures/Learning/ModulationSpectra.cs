using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// The Fourier transforms of the bands' envelopes, and from them how the bands move together at each speed.
/// </summary>
internal sealed class ModulationSpectra
{
    private readonly Spectrum[] _spectra;
    private readonly int _bins;

    /// <param name="series">One for each band, with a mean of zero.</param>
    /// <param name="perSecond">Their values a second.</param>
    public ModulationSpectra(float[][] series, double perSecond)
    {
        int length = series[0].Length;
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)length));
        (_bins, HertzPerBin, Scale) = (fft.Bins, perSecond / fft.Size, 2.0 / length / fft.Size);
        _spectra = [.. series.Select(values =>
        {
            var spectrum = new Spectrum(fft.PaddedBins);
            fft.Forward([.. values, .. new float[fft.Size - length]], spectrum.Re, spectrum.Im);
            return spectrum;
        })];
    }

    public double HertzPerBin { get; }

    /// <summary>Times a bin's |value|², this is its share of the variance.</summary>
    public double Scale { get; }

    /// <summary>The bands' covariance between two modulation frequencies.</summary>
    /// <param name="from">In Hz.</param>
    /// <param name="to">In Hz.</param>
    /// <param name="ofSlopes">Whether each frequency counts by its square, as it does in the envelopes' slopes.</param>
    public Matrix Covariance(double from, double to, bool ofSlopes = false)
    {
        int first = BinAt(from), count = BinAt(to) - first;
        float[][] parts = [.. _spectra.Select(spectrum =>
        {
            float[] values = new float[Lanes.Groups(2 * count) * Floats.Count];
            for (int i = 0; i < count; i++)
            {
                float weight = ofSlopes ? (float)((first + i) * HertzPerBin) : 1;
                (values[i], values[count + i]) = (weight * spectrum.Re[first + i], weight * spectrum.Im[first + i]);
            }

            return values;
        })];
        return Matrix.Build.Dense(parts.Length, parts.Length, (i, j) => Scale * Lanes.Dot(parts[i], parts[j]));
    }

    private int BinAt(double hertz) => (int)Math.Min(_bins, Math.Ceiling(hertz / HertzPerBin));
}
