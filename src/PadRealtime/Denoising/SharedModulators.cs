using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// The envelope prior: M-PAD (Turner 2010, section 5.3) with the STFT as its filter bank. The bands' log envelopes are
/// a linear mix of modulators, each a ripple across one of a row of overlapping stretches of the spectrum, and each
/// inferred by its own fixed-lag Kalman smoother. A modulator's variance follows its recent power, so formants and
/// harmonics pass, and the fine ripple that noise makes is smoothed away.
/// </summary>
internal sealed class SharedModulators
{
    /// <summary>Bands in a stretch: 2 to 4 kHz, enough for a run of harmonics.</summary>
    private const int Width = 128;

    /// <summary>The variance of log power about its envelope, with deep nulls cut off.</summary>
    private const float LogPowerVariance = 0.55f;

    /// <summary>Ripples wider than this are the spectral envelope, which outlasts the harmonics' places.</summary>
    private const double CoarseHertz = 500;

    private const double CoarseMilliseconds = 120, FineMilliseconds = 60;

    private const float TaperSum = 2 * Width / MathF.PI;

    private readonly RealFft _fft = new(Width);
    private readonly AlignedArray<float> _taper = new(Width), _re, _im;
    private readonly AlignedArray<Floats> _decay, _power, _drive;

    // These have a stretch of zeros after the last.
    private readonly AlignedArray<float> _samples;
    private readonly float[] _means;

    private readonly RippleSmoother _smoother;
    private readonly int _stretches, _paddedRipples;
    private readonly float _noise;

    /// <param name="layout">The filter bank.</param>
    /// <param name="bands">Its bands.</param>
    /// <param name="lag">In frames.</param>
    public SharedModulators(StftLayout layout, Bands bands, int lag)
    {
        for (int n = 0; n < Width; n++)
        {
            _taper[n] = (float)Math.Sin(Math.PI * n / Width);
        }

        (_stretches, _paddedRipples) = (((bands.Count - 2) / (Width / 2)) + 2, _fft.PaddedBins);
        (_samples, _means) = (new((_stretches + 1) * Width), new float[_stretches + 1]);
        int groups = Groups(_fft.Bins), count = _stretches * groups;
        (_re, _im) = (new(_stretches * _paddedRipples), new(_stretches * _paddedRipples));
        (_decay, _power, _drive) = (new(count), new(count), new(count));
        for (int i = 0; i < count; i++)
        {
            _decay[i] = Gather(i % groups, _fft.Bins, order => Math.Exp(-StftLayout.HopMilliseconds
                / (order * CoarseHertz < Width * bands.HertzPerBin ? CoarseMilliseconds : FineMilliseconds)));
        }

        // Padding and the window make neighbouring bands alike, which puts more of the variance into each ripple.
        _noise = LogPowerVariance * (Width / 2) * 1.5f * layout.FftSize / layout.Length;
        _smoother = new RippleSmoother(count, lag);
        Envelope = new BandArray(bands.Count);
        Level = new BandArray(bands.Count);
    }

    /// <summary>The smoothed log power of each band, a lag ago.</summary>
    public BandArray Envelope { get; }

    /// <summary>The part of it that comes from each stretch's flat modulator.</summary>
    public BandArray Level { get; }

    public void Reset()
    {
        _power.Span.Clear();
        _smoother.Reset();
    }

    /// <param name="logPower">The newest frame, against the noise floor.</param>
    public void Step(BandArray logPower)
    {
        // One stretch's steps all wait for each other, so each step is taken for every stretch, and those can overlap.
        logPower.Mirror(Width);
        Taper(logPower);
        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            _fft.Forward(Samples(stretch), Part(_re, stretch), Part(_im, stretch));
            Part(_re, stretch)[0] = _means[stretch] * TaperSum;
        }

        Smooth();
        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            ref float flat = ref Part(_re, stretch)[0];
            (_means[stretch], flat) = (flat / TaperSum, 0);
        }

        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            _fft.Inverse(Part(_re, stretch), Part(_im, stretch), Samples(stretch));
        }

        Overlap();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Samples(int stretch) => _samples.AsSpan(stretch * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Part(in AlignedArray<float> ripples, int stretch) =>
        ripples.AsSpan(stretch * _paddedRipples, _paddedRipples);

    /// <summary>
    /// The mean is taken out before the taper, which would spread it over the low ripples, and stands in for the flat
    /// one.
    /// </summary>
    private void Taper(BandArray logPower)
    {
        Span<Floats> taper = Vectors(_taper.Span);
        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            _means[stretch] = Dot(logPower.Slice((stretch - 1) * Width / 2, Width), _taper.Span) / TaperSum;
        }

        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            Span<Floats> bands = Vectors(logPower.Slice((stretch - 1) * Width / 2, Width))[..taper.Length];
            Span<Floats> tapered = Vectors(Samples(stretch))[..taper.Length];
            Floats mean = All(_means[stretch]);
            for (int i = 0; i < taper.Length; i++)
            {
                tapered[i] = (bands[i] - mean) * taper[i];
            }
        }
    }

    /// <summary>Replaces the measured ripples with their smoothed values a lag ago.</summary>
    private void Smooth()
    {
        Span<Floats> re = Vectors(_re.Span), im = Vectors(_im.Span), decays = _decay.Span;
        Span<Floats> powers = _power.Span, drives = _drive.Span;
        Floats noise = All(_noise);
        for (int i = 0; i < re.Length; i++)
        {
            // The drive suits the modulator's recent power, and an error far beyond the noise is a jump.
            Floats decay = decays[i], measured = MulAdd(re[i], re[i], im[i] * im[i]);
            Floats power = powers[i] = Flush(MulAdd(measured - powers[i], All(0.25f), powers[i]));
            Floats jump = Max(_smoother.SquaredError(i, decay, re[i], im[i]) - (noise * 3), Floats.Zero);
            drives[i] = MulAdd(Max(power - noise, noise * 0.1f), Floats.One - (decay * decay), jump);
        }

        for (int i = 0; i < re.Length; i++)
        {
            _smoother.Update(i, decays[i], drives[i], noise, ref re[i], ref im[i]);
        }

        _smoother.Advance();
    }

    /// <summary>Each band lies in the second half of one stretch and the first half of the next.</summary>
    private void Overlap()
    {
        const int Half = Width / 2;
        Span<Floats> rise = Vectors(_taper.AsSpan(0, Half)), fall = Vectors(_taper.AsSpan(Half, Half));
        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            Span<Floats> ending = Vectors(Samples(stretch)[Half..]), starting = Vectors(Samples(stretch + 1));
            Span<Floats> envelope = Vectors(Envelope.Slice(stretch * Half, Half));
            Span<Floats> level = Vectors(Level.Slice(stretch * Half, Half));
            (Floats before, Floats after) = (All(_means[stretch]), All(_means[stretch + 1]));
            for (int i = 0; i < rise.Length; i++)
            {
                Floats flat = level[i] = MulAdd(before, fall[i] * fall[i], after * rise[i] * rise[i]);
                envelope[i] = MulAdd(ending[i], fall[i], MulAdd(starting[i], rise[i], flat));
            }
        }
    }
}
