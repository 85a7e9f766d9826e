namespace PadRealtime.Analysis.Chunks;

/// <summary>The weighted mean of the chunks' spectra, at the first one's frequencies or at fewer.</summary>
internal sealed class MeanSpectrum
{
    private const int MostSteps = 8192;

    private double[] _sums = [];
    private double _binHertz, _weight;

    /// <summary>Null when no chunk had any power.</summary>
    public PowerSpectrum? Mean =>
        _weight > 0 ? new PowerSpectrum(_binHertz, Array.ConvertAll(_sums, sum => (float)(sum / _weight))) : null;

    public void Add(PowerSpectrum? spectrum, double weight)
    {
        if (spectrum is null || spectrum.Density.All(density => density == 0))
        {
            return;
        }

        int last = spectrum.Density.Count - 1;
        if (_weight == 0)
        {
            _sums = new double[Math.Min(last, MostSteps) + 1];
            _binHertz = spectrum.BinHertz * Math.Max(1, (double)last / MostSteps);
        }

        // Each bin is the mean of those that it covers, so a line keeps its power.
        _weight += weight;
        for (int bin = 0; bin < _sums.Length; bin++)
        {
            int from = Edge(bin - 0.5, last), to = Math.Max(from + 1, Edge(bin + 0.5, last + 1));
            _sums[bin] += weight * Enumerable.Range(from, to - from).Average(k => spectrum.Density[k]);
        }

        int Edge(double bin, int most) => (int)Math.Clamp(Math.Ceiling(bin * _binHertz / spectrum.BinHertz), 0, most);
    }
}
