using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Analysis.White;

/// <summary>Power spectra of windows spread through a sound. Each sums to 1, so the envelope drops out.</summary>
internal sealed class ShortSpectra
{
    /// <summary>A sinusoid's width under a Hann window, in the window's own bins.</summary>
    private const double LineWidth = 2;

    /// <summary>An autocorrelation this high, under the window, marks a period.</summary>
    private const float Periodic = 0.35f;

    private readonly RealFft _fft;
    private readonly List<float[]> _spectra = [];
    private readonly int _length;

    public ShortSpectra(Sound sound, IEnumerable<int> centres, double seconds)
    {
        _length = Math.Min(sound.Frames, Math.Max(64, (int)(seconds * sound.Rate)));
        _fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, _length * 3 / 2)));
        double[] window = [.. Enumerable.Repeat(1 / Math.Sqrt(sound.Power), _length)];
        Tapers.FadeEnds(window, _length / 2);
        var periodogram = new Periodogram(_fft, Array.ConvertAll(window, taper => (float)taper));
        foreach (int centre in centres)
        {
            int start = Math.Clamp(centre - (_length / 2), 0, sound.Frames - _length);
            for (int channel = 0; channel < sound.Channels; channel++)
            {
                float[] power = new float[_fft.PaddedBins];
                periodogram.Add(sound.Samples.AsSpan(start * sound.Channels), power, 1, channel, sound.Channels);
                if (power.Sum() is > 1e-30f and float sum)
                {
                    _spectra.Add(Array.ConvertAll(power, bin => bin / sum));
                }
            }
        }
    }

    /// <summary>
    /// The width of the flat band of noise whose spectra would be as peaked, in cycles a frame. It is never less than
    /// the window can resolve.
    /// </summary>
    public double Bandwidth()
    {
        if (_spectra.Count == 0)
        {
            return 0.5;
        }

        // Noise that fills w bins has a mean peakiness of 2 / (w + LineWidth), and the window has widened it.
        double peakiness = _spectra.Average(spectrum => Lanes.Dot(spectrum, spectrum)) * _fft.Size / _length;
        double width = (2 / peakiness) - LineWidth;
        return Math.Sqrt(Math.Max((width * width) - (LineWidth * LineWidth), LineWidth * LineWidth)) / _length;
    }

    /// <summary>The period in frames that a quarter of the windows reach; 0 when fewer have one.</summary>
    public int Period()
    {
        float[] correlation = new float[_fft.Size], zeros = new float[_fft.PaddedBins];
        return _spectra.Select(PeriodOf).Order().ElementAtOrDefault(_spectra.Count * 3 / 4);

        int PeriodOf(float[] spectrum)
        {
            _fft.Inverse(spectrum, zeros, correlation);
            (int period, float highest, bool hasDipped) = (0, Periodic * correlation[0], false);
            for (int lag = 1; lag < _length / 2; lag++)
            {
                hasDipped |= correlation[lag] < 0;
                if (hasDipped && correlation[lag] > highest)
                {
                    (period, highest) = (lag, correlation[lag]);
                }
            }

            return period;
        }
    }
}
