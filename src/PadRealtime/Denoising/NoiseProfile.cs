using PadRealtime.Engine;

namespace PadRealtime.Denoising;

/// <summary>
/// The spectrum of a steady noise. It is immutable, and serves a stream of any rate and channel count.
/// </summary>
public sealed class NoiseProfile
{
    private readonly double[] _hertz;
    private readonly float[] _density;

    /// <param name="bands">The recording's bands.</param>
    /// <param name="density">The power per Hz in each.</param>
    internal NoiseProfile(Bands bands, float[] density) =>
        (_hertz, _density) = ([.. Enumerable.Range(0, bands.Count).Select(bands.Hertz)], density);

    /// <summary>Measures a recording that holds only noise. Digital silence in it is passed over.</summary>
    /// <param name="samples">Interleaved frames.</param>
    /// <param name="format">Their rate and channels.</param>
    /// <exception cref="ArgumentException">The recording has under a quarter of a second of sound.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The format is outside the supported range.</exception>
    public static NoiseProfile Learn(ReadOnlySpan<float> samples, StreamFormat format)
    {
        var learner = new ProfileLearner(format);
        learner.Add(samples);
        return learner.Profile ?? throw new ArgumentException(ProfileLearner.TooShort, nameof(samples));
    }

    /// <summary>Fills in the bands that the profile covers, and leaves the rest alone.</summary>
    internal void Resample(Bands bands, Span<float> density)
    {
        // The top of a recording has been through an anti-aliasing filter, which a faster stream's noise has not.
        double limit = _hertz[^1] < 0.98 * bands.Hertz(bands.Count - 1) ? 0.9 * _hertz[^1] : double.MaxValue;
        for (int band = 0, above = 1; band < bands.Count && bands.Hertz(band) < limit; band++)
        {
            while (above < _hertz.Length - 1 && _hertz[above] < bands.Hertz(band))
            {
                above++;
            }

            double share = (bands.Hertz(band) - _hertz[above - 1]) / (_hertz[above] - _hertz[above - 1]);
            density[band] = float.Lerp(_density[above - 1], _density[above], (float)Math.Min(1, share));
        }
    }
}
