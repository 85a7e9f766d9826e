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

    private readonly RealFft _fft = new(Width);
    private readonly float[] _taper = new float[Width], _square = new float[Width], _stretch = new float[Width];
    private readonly Spectrum _ripples;
    private readonly Floats[] _decay, _power;
    private readonly RippleSmoother _smoother;
    private readonly int _stretches;
    private readonly float _noise;

    /// <param name="layout">The filter bank.</param>
    /// <param name="bands">Its bands.</param>
    /// <param name="lag">In frames.</param>
    public SharedModulators(StftLayout layout, Bands bands, int lag)
    {
        for (int n = 0; n < Width; n++)
        {
            _taper[n] = (float)Math.Sin(Math.PI * n / Width);
            _square[n] = _taper[n] * _taper[n];
        }

        _ripples = new Spectrum(_fft.PaddedBins);
        _decay = new Floats[Groups(_fft.Bins)];
        for (int group = 0; group < _decay.Length; group++)
        {
            _decay[group] = Gather(group, _fft.Bins, order => Math.Exp(-StftLayout.HopMilliseconds
                / (order * CoarseHertz < Width * bands.HertzPerBin ? CoarseMilliseconds : FineMilliseconds)));
        }

        // Padding and the window make neighbouring bands alike, which puts more of the variance into each ripple.
        _noise = LogPowerVariance * (Width / 2) * 1.5f * layout.FftSize / layout.Length;
        _stretches = ((bands.Count - 2) / (Width / 2)) + 2;
        _power = new Floats[_stretches * _decay.Length];
        _smoother = new RippleSmoother(_power.Length, lag);
        Envelope = new BandArray(bands.Count);
        Level = new BandArray(bands.Count);
    }

    /// <summary>The smoothed log power of each band, a lag ago.</summary>
    public BandArray Envelope { get; }

    /// <summary>The part of it that comes from each stretch's flat modulator.</summary>
    public BandArray Level { get; }

    public void Reset()
    {
        Array.Clear(_power);
        _smoother.Reset();
    }

    /// <param name="logPower">The newest frame, against the noise floor.</param>
    public void Step(BandArray logPower)
    {
        logPower.Mirror(Width);
        Envelope.Slice(-Width / 2, (_stretches + 1) * Width / 2).Clear();
        Level.Slice(-Width / 2, (_stretches + 1) * Width / 2).Clear();
        for (int stretch = 0; stretch < _stretches; stretch++)
        {
            // The mean is taken out before the taper, which would spread it over the low ripples, and stands in for the
            // flat one.
            int start = (stretch - 1) * Width / 2;
            Span<Floats> bands = Vectors(logPower.Slice(start, Width)), tapered = Vectors(_stretch.AsSpan());
            Span<Floats> taper = Vectors(_taper.AsSpan()), square = Vectors(_square.AsSpan());
            Floats sum = Floats.Zero;
            for (int i = 0; i < bands.Length; i++)
            {
                sum = MulAdd(bands[i], taper[i], sum);
            }

            const float TaperSum = 2 * Width / MathF.PI;
            Floats mean = All(Vector.Sum(sum) / TaperSum);
            for (int i = 0; i < bands.Length; i++)
            {
                tapered[i] = (bands[i] - mean) * taper[i];
            }

            _fft.Forward(_stretch, _ripples.Re, _ripples.Im);
            _ripples.Re[0] = mean[0] * TaperSum;
            Smooth(stretch);
            mean = All(_ripples.Re[0] / TaperSum);
            _ripples.Re[0] = 0;
            _fft.Inverse(_ripples.Re, _ripples.Im, _stretch);

            Span<Floats> envelope = Vectors(Envelope.Slice(start, Width)), level = Vectors(Level.Slice(start, Width));
            for (int i = 0; i < envelope.Length; i++)
            {
                envelope[i] += MulAdd(tapered[i], taper[i], mean * square[i]);
                level[i] = MulAdd(mean, square[i], level[i]);
            }
        }

        _smoother.Advance();
    }

    /// <summary>Replaces one stretch's measured ripples with their smoothed values a lag ago.</summary>
    private void Smooth(int stretch)
    {
        Span<Floats> re = Vectors(_ripples.Re.AsSpan()), im = Vectors(_ripples.Im.AsSpan());
        Floats noise = All(_noise);
        for (int i = 0; i < _decay.Length; i++)
        {
            // The drive suits the modulator's recent power, and an error far beyond the noise is a jump.
            int index = (stretch * _decay.Length) + i;
            Floats decay = _decay[i], measured = MulAdd(re[i], re[i], im[i] * im[i]);
            Floats power = _power[index] = Flush(MulAdd(measured - _power[index], All(0.25f), _power[index]));
            Floats jump = Max(_smoother.SquaredError(index, decay, re[i], im[i]) - (noise * 3), Floats.Zero);
            Floats drive = MulAdd(Max(power - noise, noise * 0.1f), Floats.One - (decay * decay), jump);
            _smoother.Update(index, decay, drive, noise, ref re[i], ref im[i]);
        }
    }
}
