using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>Values for any of the signals (equation 5), in the units of a <see cref="VoiceNote"/>.</summary>
internal readonly record struct KernelPoint(
    double? Hertz = null, double? Phase = null, float? Lag = null, float? Amplitude = null);

/// <summary>
/// A model's kernels, ready to be summed. Signals are given in turn: the frequency to <see cref="Tune"/>, the phase to
/// <see cref="Near"/>, and the rest to the slice that it returns. Any may be left out. None of these allocates.
/// </summary>
internal sealed class KernelSpace
{
    /// <summary>Kernels are passed over when this many widths away, where they are 88 dB down.</summary>
    private const double Reach = 4.5;

    private readonly VoiceModel _model;
    private readonly KernelRows[] _rows;
    private readonly double[] _squares;
    private readonly HeardNote[] _heard;
    private readonly KernelSlice _slice;
    private double _nearest, _phaseWidth;
    private int _heardCount;

    public KernelSpace(VoiceModel model)
    {
        (_model, _rows) = (model, [.. model.Notes.Select(KernelRows.Of)]);
        _squares = new double[_rows.Length];
        _slice = KernelSlice.Create(model);
        _heard = new HeardNote[_rows.Length];
        Tune(null);
    }

    /// <summary>The notes' RMS, averaged by their weights at the frequency.</summary>
    public double Level { get; private set; }

    private ReadOnlySpan<HeardNote> Heard => _heard.AsSpan(0, _heardCount);

    /// <summary>The joint density of the signals given: equation 9, summed. A ratio of two is conditional.</summary>
    public double Density(KernelPoint at)
    {
        Tune(at.Hertz);
        KernelSlice slice = Near(at.Phase).Given(at.Lag);
        double strength = at.Amplitude is { } amplitude ? slice.Strength(amplitude) : slice.Weigh();
        KernelWidths widths = _model.Widths;
        return strength * Math.Exp(-_nearest / 2) / (Phases * _rows.Length)
            * Peak(at.Hertz, widths.Frequency) * Peak(at.Phase, widths.Phase)
            * Peak(at.Lag, widths.Lag) * Peak(at.Amplitude, widths.Amplitude);

        static double Peak(double? signal, double width) => signal is null ? 1 : 1 / (width * Math.Sqrt(Math.Tau));
    }

    /// <summary>Weighs the notes, relative to the nearest, so that a pitch far from all still has a voice.</summary>
    public void Tune(double? hertz, double leastPhaseWidth = 0)
    {
        (_nearest, _phaseWidth, _heardCount) = (double.MaxValue, Math.Max(_model.Widths.Phase, leastPhaseWidth), 0);

        // A wider arc holds more different amplitudes, whose peak would jump and undo the smoothing.
        _slice.AmplitudeWidth = (float)(_model.Widths.Amplitude * _phaseWidth / _model.Widths.Phase);
        for (int note = 0; note < _rows.Length; note++)
        {
            double distance = hertz is { } f ? Semitones(f, _model.Notes[note].Hertz) / _model.Widths.Frequency : 0;
            _squares[note] = distance * distance;
            _nearest = Math.Min(_nearest, _squares[note]);
        }

        (double total, double level) = (0, 0);
        for (int note = 0; note < _rows.Length; note++)
        {
            double square = _squares[note] - _nearest, spare = (Reach * Reach) - square;
            if (spare > 0)
            {
                double weight = Math.Exp(-square / 2);
                (total, level) = (total + weight, level + (weight * _model.Notes[note].Level));
                _heard[_heardCount++] =
                    new(_rows[note], _rows[note].LogWeight - (float)(square / 2), Math.Sqrt(spare) * _phaseWidth);
            }
        }

        Level = level / total;
    }

    /// <summary>The kernels within reach of a phase from 0 to 1, weighed by frequency and phase.</summary>
    public KernelSlice Near(double? phase)
    {
        _slice.Gather(Heard, phase, _phaseWidth);
        return _slice;
    }

    /// <inheritdoc cref="KernelSlice.Mean"/>
    public float Mean(double phase, float? lag) => _slice.Mean(Heard, phase, _phaseWidth, lag);
}
