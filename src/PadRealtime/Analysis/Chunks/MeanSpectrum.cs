namespace PadRealtime.Analysis.Chunks;

/// <summary>The weighted mean of the chunks' spectra, at the frequencies of the first.</summary>
internal sealed class MeanSpectrum
{
    private double[] _sums = [];
    private double _binHertz, _weight;

    /// <summary>Null when no chunk had a spectrum.</summary>
    public PowerSpectrum? Mean =>
        _weight > 0 ? new PowerSpectrum(_binHertz, Array.ConvertAll(_sums, sum => (float)(sum / _weight))) : null;

    public void Add(PowerSpectrum? spectrum, double weight)
    {
        if (spectrum is not { Density: { Count: > 0 } density })
        {
            return;
        }

        if (_weight == 0)
        {
            (_sums, _binHertz) = (new double[density.Count], spectrum.BinHertz);
        }

        _weight += weight;
        for (int bin = 0; bin < _sums.Length; bin++)
        {
            double place = Math.Min(bin * _binHertz / spectrum.BinHertz, density.Count - 1);
            _sums[bin] += weight * double.Lerp(density[(int)place], density[(int)Math.Ceiling(place)], place % 1);
        }
    }
}
