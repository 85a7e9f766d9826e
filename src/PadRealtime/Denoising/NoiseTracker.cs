using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Follows the noise floor in each band, averaging power in proportion to the probability that no signal is present
/// (Gerkmann and Hendriks, 2012). A floor that jumps up looks like signal for ever, so the recent minimum lifts it.
/// </summary>
internal sealed class NoiseTracker(Bands bands)
{
    /// <summary>The frames at the start whose plain mean is the first estimate.</summary>
    public const int OpeningFrames = 10;

    /// <summary>
    /// The log odds against signal in a band with no power: an SNR of 15 dB is presumed when it is present.
    /// </summary>
    private const float OddsOfAbsence = 3.5f;

    /// <summary>Discounting the noise's own peaks as signal would leave the average low by this factor.</summary>
    private const float Truncation = 1.3f;

    /// <summary>How much of a new frame goes into the smoothed power: a time constant of 36 ms.</summary>
    private const float Smoothing = 0.2f;

    /// <summary>The least smoothed power of steady noise is under its mean by more than this factor.</summary>
    private const float MinimumToMean = 2;

    private readonly AlignedArray<Band> _state = new(bands.Groups);
    private readonly LevelShiftDetector _shifts = new(bands);
    private int _sinceMinimum;

    public ReadOnlySpan<Band> State => _state.Span;

    /// <summary>How many whole frames of sound have been heard, up to a large number.</summary>
    public int Frames { get; private set; }

    /// <summary>Whether the last frame was taken for noise that is still fading in.</summary>
    public bool IsFadingIn { get; private set; }

    public void Reset()
    {
        _shifts.Reset();
        (Frames, IsFadingIn, _sinceMinimum) = (0, false, 0);
    }

    /// <summary>Starts from a known floor, as if that noise had been heard for some seconds.</summary>
    public void StartFrom(ReadOnlySpan<Floats> floor)
    {
        for (int i = 0; i < State.Length; i++)
        {
            Floats noise = Max(floor[i], All(NoiseFloor.Least));
            _state[i] = new Band { Noise = noise, Smoothed = noise, Minimum = noise, EarlierMinimum = noise };
        }

        Frames = LevelShiftDetector.FadeFrames;
    }

    /// <param name="power">The frame's power, mirrored by one band.</param>
    /// <param name="isWhole">False when part of the frame is digital silence, which says nothing of the noise.</param>
    /// <param name="adaptation">In frames, how long a sound must last to count as noise.</param>
    public void Step(BandArray power, bool isWhole, float adaptation)
    {
        if ((!isWhole && Frames > 0) || (Frames >= OpeningFrames && _shifts.IsMute(power, State)))
        {
            return;
        }

        Span<Floats> here = power.Vectors, below = power.Shifted(-1), above = power.Shifted(1);
        bool isOpening = Frames < OpeningFrames, restartsMinimum = ++_sinceMinimum >= adaptation / 2;
        float rate = isOpening ? 1f / (Frames + 1) : MathF.Max(MathF.Min(6 / adaptation, 0.3f), 1.5f / Frames);
        Span<Band> state = _state.Span;
        for (int i = 0; i < state.Length; i++)
        {
            ref Band band = ref state[i];
            Floats local = ((below[i] + above[i]) * 0.25f) + (here[i] * 0.5f);
            if (isOpening)
            {
                band.Noise = Frames == 0 ? local : MulAdd(local - band.Noise, All(rate), band.Noise);
                band.Smoothed = band.Minimum = band.EarlierMinimum = band.Noise;
                continue;
            }

            // Power that has been high around this band is evidence of signal too. Power that has been far below the
            // estimate shows that the estimate holds signal, which must go quickly.
            Floats smoothed = MulAdd(local - band.Smoothed, All(Smoothing), band.Smoothed), noise = band.Noise;
            Floats inverse = Floats.One / noise, context = smoothed * inverse;
            Floats evidence = (here[i] * inverse) + Max(context - All(1.5f), Floats.Zero) - All(OddsOfAbsence);
            Floats absence = Floats.One / (Floats.One + Exp(Min(evidence, All(20))));
            noise = MulAdd(absence * rate, (here[i] * Truncation) - noise, noise);
            noise = Min(noise, (noise * 0.8f) + smoothed);

            (band.Smoothed, band.Minimum) = (smoothed, Min(band.Minimum, smoothed));
            Floats least = Min(band.Minimum, band.EarlierMinimum) * MinimumToMean;
            band.Noise = MulAdd(Max(least - noise, Floats.Zero), All(rate), noise);
            if (restartsMinimum)
            {
                (band.EarlierMinimum, band.Minimum) = (band.Minimum, band.Smoothed);
            }
        }

        IsFadingIn = !isOpening && _shifts.IsFadingIn(state, Frames);
        foreach (ref Band band in IsFadingIn ? state : [])
        {
            band.Noise = MulAdd(band.Smoothed - band.Noise, All(0.3f), band.Noise);
            band.Minimum = band.EarlierMinimum = Min(band.Smoothed, band.Noise) * (1 / MinimumToMean);
        }

        _sinceMinimum = restartsMinimum ? 0 : _sinceMinimum;
        Frames = isWhole ? Math.Min(Frames + 1, 1 << 20) : 0;
    }

    /// <summary>One vector of bands.</summary>
    internal struct Band
    {
        /// <summary>The estimate of the noise's power.</summary>
        public Floats Noise;

        public Floats Smoothed, Minimum, EarlierMinimum;
    }
}
