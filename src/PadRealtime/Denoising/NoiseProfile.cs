using PadRealtime.Engine;

namespace PadRealtime.Denoising;

/// <summary>
/// The spectrum of a steady noise. It is immutable, and serves a stream of any rate and channel count.
/// </summary>
public sealed class NoiseProfile : IModel
{
    private readonly float[] _hertz, _density;

    /// <param name="hertz">At least two frequencies, rising.</param>
    /// <param name="density">The power per Hz at each.</param>
    internal NoiseProfile(float[] hertz, float[] density) => (_hertz, _density) = (hertz, density);

    internal NoiseProfile(Bands bands, float[] density)
        : this(Array.ConvertAll(bands.Centres(), hertz => (float)hertz), density[..bands.Count])
    {
    }

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("noise profile", NoiseJson.Format, Parse)
    {
        Learn = (recording, _, _) =>
        {
            var learner = new ProfileLearner(recording.Format);
            recording.CopyTo(learner.Add);
            return learner.Profile ?? throw new InvalidDataException(ProfileLearner.TooShort);
        },
    };

    /// <summary>The frequencies at which it was measured, rising.</summary>
    public IReadOnlyList<float> Hertz => _hertz;

    /// <summary>The two-sided power per Hz at each, where a full-scale square wave has a power of 1.</summary>
    public IReadOnlyList<float> Density => _density;

    /// <summary>For a recording whose channels were measured apart too. They are not stored.</summary>
    private NoiseProfile?[] Channels { get; init; } = [];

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

    /// <summary>Reads what <see cref="ToJson"/> wrote, in this release or an earlier one.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static NoiseProfile Parse(string json) => NoiseJson.Read(json);

    /// <inheritdoc/>
    public string ToJson() => NoiseJson.Write(this);

    /// <summary>The mean of profiles that were measured at one rate, which stay as its channels.</summary>
    internal static NoiseProfile Mean(NoiseProfile[] channels) =>
        new(channels[0]._hertz, [.. channels[0]._density.Select((_, i) => channels.Average(each => each._density[i]))])
        {
            Channels = channels,
        };

    internal NoiseProfile WithChannels(NoiseProfile?[] channels) => new(_hertz, _density) { Channels = channels };

    /// <summary>One channel's own, if the recording had as many; otherwise this.</summary>
    internal NoiseProfile Of(int channel, int channels) =>
        (Channels.Length == channels ? Channels[channel] : null) ?? this;

    /// <summary>Fills in the bands that the profile covers, and leaves the rest alone.</summary>
    internal void Resample(Bands bands, Span<float> density)
    {
        // The top of a recording has been through an anti-aliasing filter, which a faster stream's noise has not.
        double limit = _hertz[^1] < 0.98 * bands.Hertz(bands.Count - 1) ? 0.9 * _hertz[^1] : double.MaxValue;
        for (int band = 0, above = 1; band < bands.Count && bands.Hertz(band) < limit; band++)
        {
            // Rounded as the profile's own are, so that the same rate gets the same densities.
            double hertz = (float)bands.Hertz(band);
            while (above < _hertz.Length - 1 && _hertz[above] < hertz)
            {
                above++;
            }

            double share = (hertz - _hertz[above - 1]) / ((double)_hertz[above] - _hertz[above - 1]);
            density[band] = float.Lerp(_density[above - 1], _density[above], (float)Math.Clamp(share, 0, 1));
        }
    }
}
