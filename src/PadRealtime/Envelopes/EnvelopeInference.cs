using PadRealtime.Envelopes.GpPad;

namespace PadRealtime.Envelopes;

/// <summary>Everything that a tracker does once a hop: from sound to the estimates in <see cref="History"/>.</summary>
internal sealed class EnvelopeInference
{
    /// <summary>
    /// Hops of exact zeros that make digital silence. Shorter runs are part of quiet, coarse recordings.
    /// </summary>
    private const int SilentHops = 4;

    /// <summary>Hops between changes of the time-scale.</summary>
    private const int RetuneInterval = 8;

    private readonly TrackerLayout _layout;
    private readonly BandGroup[] _groups;
    private readonly Floats[] _power;
    private readonly Timescale _timescale;
    private readonly double _glide;
    private readonly bool[] _silent;
    private double _preferredTimescale;
    private long _hops;
    private int _zeroHops;
    private bool _hasSound;

    /// <param name="layout">The stream's shape.</param>
    /// <param name="gpPad">Whether the method is windowed GP-PAD rather than Kalman smoothing.</param>
    /// <param name="timescale">The time-scale to start with, in milliseconds.</param>
    /// <param name="glide">The milliseconds that the time-scale takes to change by a factor of e.</param>
    public EnvelopeInference(TrackerLayout layout, bool gpPad, double timescale, double glide)
    {
        _layout = layout;
        _glide = RetuneInterval / layout.HopsIn(glide);
        _timescale = new Timescale(layout.HopsIn(timescale));
        _power = new Floats[layout.Groups];
        _silent = new bool[layout.LagHops + 1];
        _groups = new BandGroup[layout.Groups];
        for (int group = 0; group < _groups.Length; group++)
        {
            IEnvelopeSmoother smoother = gpPad
                ? new GpPadSmoother(layout.LagHops, layout.Delays(group))
                : new KalmanSmoother(layout.LagHops, layout.Delays(group));
            _groups[group] = new BandGroup(layout, group, smoother);
        }

        Meter = new PowerMeter(layout);
        History = new EnvelopeHistory(layout);
        Reset(timescale);
    }

    public PowerMeter Meter { get; }

    public EnvelopeHistory History { get; }

    public double TimescaleMilliseconds => _timescale.Hops / _layout.HopsIn(1);

    /// <inheritdoc cref="BandGroup.StepTop"/>
    public Floats StepTop(int group) => _groups[group].StepTop;

    /// <summary>Starts again, with a time-scale in milliseconds.</summary>
    public void Reset(double timescale)
    {
        _timescale.JumpTo(_preferredTimescale = _layout.HopsIn(timescale));
        foreach (BandGroup group in _groups)
        {
            group.Reset(_timescale);
        }

        Meter.Reset();
        History.Reset();
        Array.Clear(_silent);
        (_hops, _zeroHops, _hasSound) = (0, 0, false);
    }

    /// <param name="hop">One hop of interleaved frames.</param>
    /// <param name="timescale">In milliseconds; null to follow the input's.</param>
    /// <param name="noiseRms">The observation noise.</param>
    public void Step(ReadOnlySpan<float> hop, double? timescale, double noiseRms)
    {
        if (_hops % RetuneInterval == 0)
        {
            Retune(timescale is { } milliseconds ? _layout.HopsIn(milliseconds) : LikeliestTimescale());
        }

        Meter.Measure(hop, _power);
        bool silent = FollowSilence();
        _silent[_hops % _silent.Length] = silent;
        bool wasSilent = _silent[(_hops + 1) % _silent.Length];
        bool hasEstimate = _hops++ >= _layout.LagHops;
        if (hasEstimate)
        {
            History.Advance();
        }

        float noise = (float)(noiseRms * noiseRms);
        for (int group = 0; group < _groups.Length; group++)
        {
            LogEnvelope estimate = _groups[group].Step(
                _power[group], Meter.Present, silent, noise, _timescale, timescale is null);
            if (hasEstimate)
            {
                History.Set(group, estimate, wasSilent);
            }
        }
    }

    /// <summary>
    /// Whether the hop is digital silence, or comes before any sound. Its envelope is exactly zero, which has no
    /// logarithm, so inference treats it as missing and starts afresh afterwards.
    /// </summary>
    private bool FollowSilence()
    {
        if (Meter.Present > 0)
        {
            _zeroHops = Meter.Silent ? Math.Min(_zeroHops + 1, SilentHops) : 0;
            _hasSound |= !Meter.Silent;
        }

        return _zeroHops == SilentHops || !_hasSound;
    }

    private void Retune(double target)
    {
        if (_timescale.Approach(target, _glide))
        {
            foreach (BandGroup group in _groups)
            {
                group.Tune(_timescale);
            }
        }
    }

    private double LikeliestTimescale()
    {
        Span<float> logLikelihoods = stackalloc float[TimescaleEvidence.Candidates];
        TimescaleEvidence.Prefer(_preferredTimescale, logLikelihoods);
        foreach (BandGroup group in _groups)
        {
            group.Evidence.AddTo(logLikelihoods);
        }

        return TimescaleEvidence.Peak(logLikelihoods);
    }
}
