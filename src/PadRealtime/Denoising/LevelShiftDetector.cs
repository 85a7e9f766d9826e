using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Tells a <see cref="NoiseTracker"/> when the whole spectrum has moved at once: a mute, after which the same noise
/// will be back, or a fade-in, which the tracker would take for signal.
/// </summary>
internal sealed class LevelShiftDetector(Bands bands)
{
    /// <summary>How long after the start a fade-in is looked for.</summary>
    public const int FadeFrames = 3000 / StftLayout.HopMilliseconds;

    /// <summary>
    /// A floor is believed after half a second, and doubted after longer than the edge of a mute takes.
    /// </summary>
    private const int FramesToBelieve = 60, FramesToDoubt = 6;

    /// <summary>In nats. A fade rises little by little, and a bang all at once.</summary>
    private const float MostRise = 4;

    /// <summary>The variance of the bands' rises, in nats, past which they hold a signal.</summary>
    private const float MostSpread = 0.4f;

    // From about 200 Hz to 3.8 kHz, which every recording fills.
    private readonly int _first = Math.Min(8, bands.Count / 2) / Floats.Count;
    private readonly int _end = Math.Max(1, Math.Min(bands.BinsIn(3800), bands.Count) / 8 * 8 / Floats.Count);

    /// <summary>The floor, but slow to rise: after a bang, ordinary sound must not pass for a mute.</summary>
    private readonly Floats[] _believed = new Floats[bands.Groups];

    private int _agreeing, _disagreeing, _standing;
    private bool _isBelieved, _hasFallen, _hasSignal;

    public void Reset()
    {
        (_agreeing, _disagreeing, _standing) = (0, 0, 0);
        _isBelieved = _hasFallen = _hasSignal = false;
    }

    /// <summary>
    /// Whether the frame is far under a floor that has stood. A sound that lies under it ends the belief.
    /// </summary>
    public bool IsMute(BandArray power, ReadOnlySpan<NoiseTracker.Band> floor)
    {
        Span<Floats> here = power.Vectors, below = power.Shifted(-1), above = power.Shifted(1);
        (Mask audible, Mask covering) = (default, default);
        for (int i = _first; i < _end; i++)
        {
            Floats local = ((below[i] + above[i]) * 0.25f) + (here[i] * 0.5f);
            _believed[i] = _isBelieved ? Min(floor[i].Noise, _believed[i] * 1.05f) : floor[i].Noise;
            audible -= Vector.GreaterThan(local, _believed[i] * 0.03f);
            covering -= Vector.GreaterThan(local, floor[i].Noise * 0.1f);
        }

        if (_isBelieved && Share(audible) < 0.2f)
        {
            return true;
        }

        (_agreeing, _disagreeing) =
            Share(covering) > 0.75f ? (Math.Min(_agreeing + 1, FramesToBelieve), 0) : (0, _disagreeing + 1);
        _isBelieved = _agreeing == FramesToBelieve || (_isBelieved && _disagreeing <= FramesToDoubt);
        return false;
    }

    /// <summary>
    /// Whether, early in the stream, nearly every band is over the floor, and by much the same factor. Once the floor
    /// has stood under a signal, the take has begun, and such a rise is a swell in it.
    /// </summary>
    public bool IsFadingIn(ReadOnlySpan<NoiseTracker.Band> floor, int frames)
    {
        (Mask risen, Floats sum, Floats squares) = (default, default, default);
        for (int i = _first; i < _end && frames < FadeFrames; i++)
        {
            Floats rise = Log(floor[i].Smoothed / floor[i].Noise);
            (risen, sum, squares) =
                (risen - Vector.GreaterThan(rise, Floats.Zero), sum + rise, MulAdd(rise, rise, squares));
        }

        float count = (_end - _first) * Floats.Count, mean = Vector.Sum(sum) / count;
        float spread = (Vector.Sum(squares) / count) - (mean * mean);
        _hasFallen |= mean < -0.5f;
        _hasSignal |= spread >= MostSpread;
        bool hasRisen = Share(risen) > 0.8f;
        bool isFading =
            !_hasFallen && _standing < FramesToBelieve && hasRisen && mean < MostRise && spread < MostSpread;
        _standing = isFading ? 0 : Math.Min(_standing + (_hasSignal && !hasRisen ? 1 : 0), FramesToBelieve);
        (_isBelieved, _agreeing) = isFading ? (false, 0) : (_isBelieved, _agreeing);
        return isFading;
    }

    private float Share(Mask counts) => Vector.Sum(counts) / (float)((_end - _first) * Floats.Count);
}
