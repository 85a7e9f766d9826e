using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Turns frames of power, and the noise floor under them, into <see cref="Cues"/> for the frame a lag ago.
/// </summary>
internal sealed class CueFinder
{
    /// <summary>Added to power over noise before its logarithm is taken: a null says little.</summary>
    private const float NullDepth = 0.3f;

    /// <summary>The weight of a frame in the averages over the last seconds.</summary>
    private const float SlowRate = 0.005f;

    private const int Reach = 24;

    private readonly SharedModulators _modulators;
    private readonly BandArray[] _logSnrs;
    private readonly AlignedArray<Floats>[] _snrs;
    private readonly BandArray _logNoise;
    private readonly AlignedArray<Band> _state;
    private readonly AlignedArray<Cues> _cues;
    private readonly int _lag, _near, _middle, _far;
    private readonly float _haste, _binsInFourKilohertz;
    private float _usualSnr, _logNoiseLevel;
    private long _frames, _soundingFrames;

    public CueFinder(StftLayout layout, Bands bands, int lag)
    {
        _lag = lag;
        _binsInFourKilohertz = bands.BinsIn(4000);
        _haste = (lag == 0 ? 0.5f : 0) + (0.75f * (1 - ((float)layout.Synthesis.Length / layout.Length)));
        (_near, _middle, _far) = (bands.BinsIn(38), bands.BinsIn(90), bands.BinsIn(180));
        _modulators = new SharedModulators(layout, bands, lag);
        _logNoise = new BandArray(bands.Count);
        (_state, _cues) = (new(bands.Groups), new(bands.Groups));
        _logSnrs = new BandArray[lag + 2];
        _snrs = new AlignedArray<Floats>[lag + 2];
        for (int i = 0; i < _logSnrs.Length; i++)
        {
            (_logSnrs[i], _snrs[i]) = (new BandArray(bands.Count), new(bands.Groups));
        }

        for (int i = 0; i < bands.Groups; i++)
        {
            Floats hertz = Gather(i, bands.Count, bands.Hertz), index = Floats.Indices + All(i * Floats.Count);
            Mask isPooled = Vector.GreaterThanOrEqual(index, All(bands.Singles));
            _cues[i].Place = Select(isPooled, -Floats.One, Floats.One / (Floats.One + (hertz * hertz / (60 * 60))));
            _cues[i].Pitch = Log(Clamp(hertz, 20, 7000) / 1000);
            _state[i].Weight =
                Where(Vector.GreaterThan(hertz, All(90)) & Vector.LessThan(index, All(bands.Count)), Floats.One);
        }
    }

    /// <summary>One for each vector of bands. Only the first has the cues that the whole frame shares.</summary>
    public Span<Cues> Cues => _cues.Span;

    public void Reset()
    {
        _modulators.Reset();
        (_usualSnr, _frames, _soundingFrames) = (0, 0, 0);
        for (int i = 0; i < _snrs.Length; i++)
        {
            _logSnrs[i].Clear();
            _snrs[i].Span.Clear();
        }

        foreach (ref Band band in _state.Span)
        {
            band.Kept = band.Recent = band.Activity = band.LogAccepted = default;
        }
    }

    /// <param name="power">The newest frame.</param>
    /// <param name="floor">The noise under it.</param>
    /// <param name="isWhole">False in and beside digital silence, which the slow averages pass over.</param>
    public void Step(BandArray power, NoiseFloor floor, bool isWhole)
    {
        _frames++;
        float slowRate = isWhole ? MathF.Max(SlowRate, 1f / (++_soundingFrames + 20)) : 0;
        Measure(power, floor, slowRate);
        _modulators.Step(LogSnr(0));

        BandArray frame = LogSnr(_lag);
        Span<Floats> now = frame.Vectors, before = LogSnr(_lag + 1).Vectors;
        Span<Floats> after = LogSnr(Math.Max(0, _lag - 1)).Vectors;
        Span<Floats> envelope = _modulators.Envelope.Vectors, level = _modulators.Level.Vectors;
        Span<Floats> snr = _snrs[Slot(_lag)].Span;
        Span<Band> state = _state.Span;
        Span<Cues> cues = Cues;
        for (int i = 0; i < cues.Length; i++)
        {
            ref Cues cue = ref cues[i];
            ref Band band = ref state[i];
            Floats directed = MulAdd(band.Kept, All(0.95f), Max(snr[i] - Floats.One, Floats.Zero) * 0.05f) + All(0.01f);
            Floats wiener = directed / (directed + Floats.One);
            band.Kept = wiener * wiener * snr[i];
            band.Activity = Flush(MulAdd(Clamp(envelope[i], -1, 4) - band.Activity, All(slowRate), band.Activity));
            (cue.Directed, cue.Activity) = (directed, band.Activity);
        }

        for (int i = 0; i < cues.Length; i++)
        {
            ref Cues cue = ref cues[i];
            (cue.Envelope, cue.Level, cue.Directed) = (envelope[i], level[i], Log(cue.Directed));
            (cue.Now, cue.Before, cue.After) = (now[i], before[i], after[i]);
        }

        Span<Floats> logNoise = _logNoise.Vectors;
        Span<Floats> noiseBelow = _logNoise.Shifted(-_middle), noiseAbove = _logNoise.Shifted(_middle);
        Span<Floats> near1 = frame.Shifted(-_near), near2 = frame.Shifted(_near);
        Span<Floats> middle1 = frame.Shifted(-_middle), middle2 = frame.Shifted(_middle);
        Span<Floats> far1 = frame.Shifted(-_far), far2 = frame.Shifted(_far);
        Span<Floats> far3 = frame.Shifted(-_far - _near), far4 = frame.Shifted(_far + _near);
        for (int i = 0; i < cues.Length; i++)
        {
            ref Cues cue = ref cues[i];
            cue.Near = (near1[i] + near2[i]) * 0.5f;
            cue.Middle = (middle1[i] + middle2[i]) * 0.5f;
            cue.Far = (far1[i] + far2[i] + far3[i] + far4[i]) * 0.25f;
            cue.Peak = Clamp(logNoise[i] - ((noiseBelow[i] + noiseAbove[i]) * 0.5f), -3, 8);
            cue.Height = Clamp(logNoise[i] - All(_logNoiseLevel), -12, 8) * 0.5f;
        }

        (cues[0].Youth, cues[0].Profiled, cues[0].Haste) =
            (All(floor.Youth), All(floor.IsProfile ? 1 : 0), All(_haste));
    }

    private int Slot(int age) => (int)((_frames + _logSnrs.Length - age) % _logSnrs.Length);

    private BandArray LogSnr(int age) => _logSnrs[Slot(age)];

    /// <summary>Everything that needs the newest frame's power or the noise floor.</summary>
    private void Measure(BandArray power, NoiseFloor floor, float slowRate)
    {
        Span<Floats> powers = power.Vectors, noise = floor.Noise;
        Span<Floats> snr = _snrs[Slot(0)].Span, logSnr = LogSnr(0).Vectors, logNoise = _logNoise.Vectors;
        Span<Cues> cues = Cues;
        Floats totalPower = Floats.Zero, totalNoise = Floats.Zero;
        Span<Band> state = _state.Span;
        Floats acceptance = All(floor.Acceptance);

        // Short loops, so that the processor can overlap one vector's divisions with the next's.
        for (int i = 0; i < state.Length; i++)
        {
            ref Band band = ref state[i];
            Floats ratio = snr[i] = Min(powers[i] / noise[i], All(1e5f));
            band.Recent = MulAdd(ratio + All(0.01f) - band.Recent, All(0.2f), band.Recent);
            totalPower = MulAdd(powers[i], band.Weight, totalPower);
            totalNoise = MulAdd(noise[i], band.Weight, totalNoise);
        }

        for (int i = 0; i < state.Length; i++)
        {
            logSnr[i] = Log(snr[i] + All(NullDepth));
            cues[i].Recent = Log(state[i].Recent);
        }

        for (int i = 0; i < state.Length; i++)
        {
            ref Floats accepted = ref state[i].LogAccepted;
            Floats log = logNoise[i] = Log(noise[i]);
            accepted = Min(log, MulAdd(log - accepted, acceptance, accepted));
            cues[i].Novelty = Min(log - accepted, All(8));
        }

        LogSnr(0).Mirror(Reach);
        _logNoise.Mirror(Reach);

        // The noise's level is spread over 4 kHz whatever the rate, so that empty high bands do not dilute it.
        _logNoiseLevel = MathF.Log(Vector.Sum(totalNoise) / _binsInFourKilohertz);
        float frameSnr = Math.Clamp(MathF.Log(Vector.Sum(totalPower) / Vector.Sum(totalNoise)), -2, 10);
        _usualSnr += (frameSnr - _usualSnr) * slowRate;
        (cues[0].Snr, cues[0].UsualSnr) = (All(frameSnr), All(_usualSnr));
    }

    /// <summary>What is kept for a vector of bands.</summary>
    private struct Band
    {
        /// <summary>The signal power, over the noise, that a Wiener filter kept of the last frame.</summary>
        public Floats Kept;

        public Floats Recent, Activity, LogAccepted;

        /// <summary>1 for the bands that count in a frame's SNR: all but rumble and padding.</summary>
        public Floats Weight;
    }
}
