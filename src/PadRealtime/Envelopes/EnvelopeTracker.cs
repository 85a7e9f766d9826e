using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Envelopes;

/// <summary>
/// Tracks the envelope of a stream, broadband or in gammatone bands, with a 95% interval. The sound passes through,
/// delayed by the lag, so each row of estimates is ready as its sound comes out. NaN marks a missing sample.
/// </summary>
public sealed class EnvelopeTracker : Processor
{
    /// <summary>The share of the sample rate at which a range is cut off.</summary>
    public const double HighestShare = 0.48;

    private const double Auto = 0;
    private const int WaitingOnsets = 1024;

    // Prepare sets these before Process can reach them.
    private TrackerLayout _layout = null!;
    private EnvelopeInference[] _inferences = [];
    private Delay _delay = null!;
    private volatile EnvelopeRows? _rows;
    private CarrierQueue? _carriers;
    private OnsetDetector[] _detectors = [];
    private volatile SpscRing<Onset>? _onsets;
    private float[] _hop = [], _channel = [];
    private HopCounter _hops;
    private Ramp _noise;
    private volatile bool _hasEnded;
    private volatile RowChannel? _reader;

    /// <summary>A broadband Kalman tracker with a 20 ms lag. Set its parameters, then prepare it.</summary>
    public EnvelopeTracker()
        : base("track", "Tracks envelopes, with their 95% intervals.") =>
        Parameters =
        [
            Method, Timescale, Lag, Bands, Rate, NoiseRms, Peaks, Attack, Release, Unlinked, Sensitivity, LeastGap, Low,
            High,
        ];

    /// <summary>The method: <c>kalman</c> or <c>gppad</c>.</summary>
    public Parameter Method { get; } =
        Parameter.Choice("method", "Method", "Fixed-lag Kalman smoothing, or windowed GP-PAD.", ["kalman", "gppad"]);

    /// <summary>How slowly the envelope moves, in milliseconds, or <c>auto</c>.</summary>
    public Parameter Timescale { get; } = new("timescale", "Time-scale", "ms", 2, 2000, 20)
    {
        Description = "How slowly the envelope moves; auto follows the input.",
        Keywords = [("auto", Auto)],
        IsLive = true,
        SmoothingMilliseconds = 200,
    };

    /// <summary>How far ahead of a row the input may affect it, in milliseconds. This is the latency.</summary>
    public Parameter Lag { get; } = new("lag", "Lag", "ms", 0, 500, 20)
    {
        Description = "How far the tracker looks ahead: its latency. Longer is more accurate.",
    };

    /// <summary>The number of gammatone bands; 1 is broadband.</summary>
    public Parameter Bands { get; } = new("bands", "Bands", "", 1, 64, 1)
    {
        Description = "The number of gammatone bands; 1 is broadband.",
        IsInteger = true,
    };

    /// <summary>Rows of estimates a second.</summary>
    public Parameter Rate { get; } = new("rate", "Row rate", "rows/s", 0.1, 2000, 100)
    {
        Description = "Rows of estimates a second.",
    };

    /// <summary>The RMS of white noise in the input that is not part of the envelope.</summary>
    public Parameter NoiseRms { get; } = new("noise-rms", "Noise", "", 0, 1, 0)
    {
        Description = "The RMS of white background noise to leave out of the envelope; full scale is 1.",
        IsLive = true,
        SmoothingMilliseconds = 50,
    };

    /// <summary>Where the bands start, in Hz. With this or <see cref="High"/> set, one band is a filter too.</summary>
    public Parameter Low { get; } = BandRange.Edge("low", "Low", "Where the bands start; auto is 40 Hz.");

    /// <summary>Where the bands end, in Hz.</summary>
    public Parameter High { get; } =
        BandRange.Edge("high", "High", "Where the bands end; auto is 16 kHz or 45% of the rate.");

    /// <summary>When <c>on</c>, each row is the highest envelope since the last.</summary>
    public Parameter Peaks { get; } = Parameter.Switch(
        "peaks", "Peaks", "Makes each row the highest envelope since the last, so no hit is missed.", isLive: false);

    /// <summary>The time constant with which rows rise, in milliseconds.</summary>
    public Parameter Attack { get; } =
        Parameter.Live("attack", "Attack", "ms", (0, 2000), 0, "The time constant with which rows rise.");

    /// <summary>The time constant with which rows fall, in milliseconds.</summary>
    public Parameter Release { get; } =
        Parameter.Live("release", "Release", "ms", (0, 5000), 0, "The time constant with which rows fall.");

    /// <summary>When <c>on</c>, a row holds every band of the first channel, then of the next.</summary>
    public Parameter Unlinked { get; } = Parameter.Switch(
        "unlinked", "Unlinked", "Gives each channel its own envelopes and onsets.", isLive: false);

    /// <summary>How readily a rise counts as an onset, from 0 to 1.</summary>
    public Parameter Sensitivity { get; } =
        Parameter.Live("sensitivity", "Sensitivity", "", (0, 1), 0.5, "How readily a rise counts as an onset.");

    /// <summary>The least time from one onset to the next, in milliseconds.</summary>
    public Parameter LeastGap { get; } =
        Parameter.Live("least-gap", "Least gap", "ms", (10, 2000), 50, "The least time from one onset to the next.");

    /// <summary>Whether to find onsets for <see cref="TryReadOnset"/>. Set it before preparing.</summary>
    public bool KeepOnsets { get; set; }

    /// <summary>Onsets lost because about a thousand were already waiting.</summary>
    public long DroppedOnsets => _detectors.Sum(detector => detector.Dropped);

    /// <summary>Whether to queue carriers for <see cref="ReadCarriers"/>. Set it before preparing.</summary>
    public bool KeepCarriers { get; set; }

    /// <summary>The bands' centres in Hz, once prepared; empty for broadband tracking.</summary>
    public IReadOnlyList<double> CentreFrequencies { get; private set; } = [];

    /// <summary>The points in a row, once prepared: one for each band, and for each unlinked channel.</summary>
    public int RowWidth => _rows?.Width ?? 0;

    /// <summary>
    /// The time-scale in use, in milliseconds, once prepared: with <c>auto</c>, the one that was found.
    /// </summary>
    public double CurrentTimescale => _rows is null ? 0 : _inferences[0].TimescaleMilliseconds;

    /// <summary>Rows lost because about four seconds of them were already waiting.</summary>
    public long DroppedRows => _rows?.Dropped ?? 0;

    /// <summary>Frames of carriers lost because they were not read in time.</summary>
    public long DroppedCarrierFrames => _carriers?.DroppedFrames ?? 0;

    /// <summary>Null for <c>auto</c>.</summary>
    private double? FixedTimescale => Timescale.Value is var set and not Auto ? set : null;

    /// <summary>Takes the oldest waiting row, if there is one. One thread may read while another processes.</summary>
    /// <param name="row">Receives one point for each band, lowest first.</param>
    /// <exception cref="ArgumentException">The span is shorter than <see cref="RowWidth"/>.</exception>
    public bool TryReadRow(Span<EnvelopePoint> row)
    {
        if (_rows is not { } rows)
        {
            return false;
        }

        return row.Length >= rows.Width
            ? rows.Queue.Read(row[..rows.Width]) > 0
            : throw new ArgumentException($"A row has {rows.Width} points, one for each band.", nameof(row));
    }

    /// <summary>
    /// Takes the oldest waiting onset, if there is one. Each is ready about a lag after its time, but no sooner than
    /// 6 ms and no later than 31 ms. One thread may read while another processes.
    /// </summary>
    public bool TryReadOnset(out Onset onset)
    {
        onset = default;
        return _onsets?.Read(new Span<Onset>(ref onset)) > 0;
    }

    /// <summary>
    /// Takes waiting frames of carriers, which are the sound divided by its envelope, and returns their number. A frame
    /// holds every band of the first channel, then of the next. One thread may read while another processes.
    /// </summary>
    public int ReadCarriers(Span<float> samples) => _carriers is { } carriers
        ? carriers.Output.Read(samples[..(samples.Length / carriers.Width * carriers.Width)]) / carriers.Width
        : 0;

    /// <summary>
    /// Gives each row, with a point for each band, until the sound has been drained. It takes the place of
    /// <see cref="TryReadRow"/>, for one reader at a time. The audio thread never waits for the reader, but
    /// <see cref="Work"/> does, so a run that calls it between blocks loses nothing.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is a reader already.</exception>
    public async IAsyncEnumerable<EnvelopePoint[]> ReadRowsAsync(
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var channel = new RowChannel(() => _rows, () => _hasEnded);
        if (Interlocked.CompareExchange(ref _reader, channel, null) is not null)
        {
            throw new InvalidOperationException("The rows have a reader already.");
        }

        try
        {
            await foreach (EnvelopePoint[] row in channel.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                yield return row;
            }
        }
        finally
        {
            _reader = null;
        }
    }

    /// <summary>Hands the waiting rows to <see cref="ReadRowsAsync"/>, if that is in use.</summary>
    public override void Work() => _reader?.Feed();

    internal override void EndSourceAt(long length)
    {
        base.EndSourceAt(length);
        _hasEnded = Position - Latency >= length;
    }

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        TrackerLayout layout = _layout = Low.Value == Auto && High.Value == Auto
            ? new(Format, (int)Bands.Value, Lag.Value)
            : new(Format, FiltersInRange(), Lag.Value);
        double timescale = FixedTimescale ?? Timescale.Default;
        TrackerLayout heard = Unlinked.IsOn ? new(Format with { Channels = 1 }, layout.Filters, Lag.Value) : layout;
        IEnumerable<int> sources = Enumerable.Range(0, Format.Channels / heard.Format.Channels);
        _inferences = [.. sources.Select(
            _ => new EnvelopeInference(heard, Method.Text == "gppad", timescale, Timescale.SmoothingMilliseconds))];
        _delay = new Delay(layout.Lag * Format.Channels);
        _carriers = KeepCarriers ? new CarrierQueue(layout) : null;
        _rows = new EnvelopeRows(layout, _inferences, Rate.Value, Peaks.IsOn);
        SpscRing<Onset>? onsets = _onsets = KeepOnsets ? new(WaitingOnsets) : null;
        _detectors = onsets is null ? [] : [.. sources.Select(source => new OnsetDetector(heard, onsets, source))];
        (_hop, _channel) = (new float[layout.Hop * Format.Channels], new float[layout.Hop]);
        CentreFrequencies = [.. layout.Filters.Select(band => band.Centre)];
        return layout.Lag;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        for (int source = 0; source < _inferences.Length; source++)
        {
            _inferences[source].Reset(FixedTimescale ?? Timescale.Default);
            DetectorOf(source)?.Reset();
        }

        _delay.Reset();
        _carriers?.Reset();
        _rows!.Reset();
        _noise = new Ramp(NoiseRms.Value, (int)_layout.HopsIn(NoiseRms.SmoothingMilliseconds));
        (_hops, _hasEnded) = (new HopCounter(_layout.Hop), false);
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels;
        EnvelopeRows rows = _rows!;
        long frame = Math.Max(0, Position), end = Position + (samples.Length / channels);

        // Later stages of a chain go on draining after the last row is out.
        end = end - Latency > SourceLength ? SourceLength + Latency : end;
        while (frame < end)
        {
            // Stop wherever something happens, so that nothing depends on where the block ends.
            long stop = Math.Min(end, Math.Min(frame + _hops.Fit(int.MaxValue), rows.DueFrame + 1));
            stop = _carriers is not null ? frame + 1 : frame < SourceLength ? Math.Min(stop, SourceLength) : stop;
            ReadOnlySpan<float> piece =
                samples.Slice((int)(frame - Position) * channels, (int)(stop - frame) * channels);
            Collect(piece, missing: frame >= SourceLength);
            frame = stop;
            _carriers?.Step(piece, _inferences);
            if (frame > rows.DueFrame)
            {
                rows.Emit();
            }
        }

        _delay.Process(samples);
        _hasEnded = end - Latency >= SourceLength;
    }

    private GammatoneBand[] FiltersInRange()
    {
        (double low, double high) =
            BandRange.Fit(Low, High, Format.SampleRate, (GammatoneBand.LowestHertz, double.PositiveInfinity));
        return GammatoneBand.Spread((int)Bands.Value, Format.SampleRate, low, high);
    }

    private void Collect(ReadOnlySpan<float> piece, bool missing)
    {
        Span<float> space = _hop.AsSpan(_hops.Filled * Format.Channels, piece.Length);
        if (missing)
        {
            space.Fill(float.NaN);
        }
        else
        {
            piece.CopyTo(space);
        }

        if (_hops.Advance(piece.Length / Format.Channels))
        {
            Infer();
        }
    }

    private void Infer()
    {
        _noise.MoveTo(NoiseRms.Value);
        double noise = _noise.Next();
        for (int source = 0; source < _inferences.Length; source++)
        {
            for (int frame = 0; frame < _channel.Length && _inferences.Length > 1; frame++)
            {
                _channel[frame] = _hop[(frame * _inferences.Length) + source];
            }

            float[] heard = _inferences.Length > 1 ? _channel : _hop;
            _inferences[source].Step(heard, FixedTimescale, noise);
            DetectorOf(source)?.Step(heard, Sensitivity.Value, LeastGap.Value);
        }

        _rows!.Watch(Attack.Value, Release.Value);
    }

    private OnsetDetector? DetectorOf(int source) => _detectors.Length > 0 ? _detectors[source] : null;
}
