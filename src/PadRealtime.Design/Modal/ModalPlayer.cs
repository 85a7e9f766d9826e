using PadRealtime.Engine;
using PadRealtime.Numerics;
using static PadRealtime.Design.Modal.ModalModel;

namespace PadRealtime.Design.Modal;

/// <summary>Plays a <see cref="ModalModel"/>.</summary>
public sealed class ModalPlayer : Instrument
{
    private const double Auto = -1;

    private const int GlideMilliseconds = 40, GlideSteps = GlideMilliseconds * StepRate / 1000;

    /// <summary>Modes that together pass this amplitude are turned down, rather than left to distort.</summary>
    private const float Loudest = 0.7f;

    private ModeMorph? _modes;
    private SineBank _sines = null!;
    private float[] _excitation = [], _targetExcitation = [], _levelling = [];
    private Ramp _amount, _semitones, _drive, _level;
    private bool _hasCurve, _isLearnt;
    private float _strength;
    private int _played;

    /// <summary>Set its <see cref="Model"/> and its parameters, then prepare it.</summary>
    public ModalPlayer()
        : base("modal", "Plays the modes of a learnt note or impact, in place of its input.", StepRate)
    {
        Parameters = [Count, Trigger, Excite, Sensitivity, Transpose, Morph, Level];
        Slots =
        [
            new("model", Kind, model => Model = (ModalModel)model) { IsRequired = true },
            new("morph", Kind, model => MorphTarget = (ModalModel)model)
            {
                Noun = "model to morph to",
                Enables = Morph,
            },
            new("excitation", ExcitationCsv.Kind, curve => Curve = (float[])curve),
        ];
    }

    internal Parameter Count { get; } = new("count", "Count", "", 0, 1, Auto)
    {
        Description = "How many times the excitation plays unasked; auto is 1, or 0 when the input excites.",
        IsInteger = true,
        Keywords = [("auto", Auto)],
    };

    /// <inheritdoc/>
    public override Parameter Trigger { get; } =
        Parameter.Trigger("Each time it is set above 0, the excitation starts again with that strength.");

    /// <summary>When <c>on</c>, the input's envelope is a force.</summary>
    public Parameter Excite { get; } = Parameter.Switch("excite", "Excite", "Makes the input's envelope a force.");

    internal Parameter Sensitivity { get; } =
        Live("sensitivity", "Sensitivity", "dB", -60, 60, "The gain on every force.");

    internal Parameter Transpose { get; } =
        Live("transpose", "Transpose", "semitones", -48, 48, "The change in pitch. Decay times stay.");

    /// <summary>From 0, the model, to 1, the <see cref="MorphTarget"/>.</summary>
    public Parameter Morph { get; } = Live("amount", "Morph", "", 0, 1, "How far to morph to the second model.");

    internal Parameter Level { get; } = Live("level", "Level", "dB", -96, 24, "The change in level.");

    /// <summary>Read by Prepare, as are the next two. Without a model there is silence.</summary>
    public ModalModel? Model { get; set; }

    /// <summary>The model to <see cref="Morph"/> to.</summary>
    public ModalModel? MorphTarget { get; set; }

    /// <summary>An excitation, at <see cref="StepRate"/>, to play instead of the learnt ones.</summary>
    public float[]? Curve { get; set; }

    /// <summary>
    /// How long the excitation and its tail last, to 80 dB below the peak. For an input, the tail of a long, loud one.
    /// </summary>
    public double Seconds()
    {
        const int InputSteps = StepRate / 2;
        (ModalModel from, ModalModel to) = (Model!, MorphTarget ?? Model!);
        float[]? curve = Excite.IsOn ? [.. Enumerable.Repeat(1f, InputSteps)] : Curve;
        (float[] first, float[] second) = (curve ?? from.Forces, curve ?? to.Forces);
        int length = Math.Max(Morph.Value < 1 ? first.Length : 0, Morph.Value > 0 ? second.Length : 0), step = 0;
        var modes = new ModeMorph(from, to, (float)Morph.Value);
        float drive = (float)Gain.FromDecibels(Sensitivity.Value);
        for ((float peak, float now) = (0, 0); step < length || now > 1e-4 * peak; step++)
        {
            now = Size(modes.Step(drive * At(first, step), drive * At(second, step)));
            peak = Math.Max(peak, Math.Min(now, Loudest));
        }

        return (double)(step - (Excite.IsOn ? InputSteps : 0)) / StepRate;
    }

    /// <summary>
    /// The factor on a curve, up to 1,000, at which the sound peaks as the learnt one does. A strike's modes are so
    /// sensitive that a long force would otherwise only hold them at the limiter.
    /// </summary>
    public double ScaleFor(float[] curve)
    {
        (ModalModel from, ModalModel to) = (Model!, MorphTarget ?? Model!);
        double goal = Peak(from.Forces, to.Forces, 1), scale = 1;

        // The response is linear, or nearly so, and a few corrections are enough.
        for (int round = 0; round < 4 && Peak(curve, curve, (float)scale) is > 0 and double peak; round++)
        {
            scale = Math.Min(1000, scale * goal / peak);
        }

        return scale;

        double Peak(float[] onFrom, float[] onTo, float gain) =>
            PeakOf(new ModeMorph(from, to, (float)Morph.Value), onFrom, onTo, gain);
    }

    private protected override void Allocate()
    {
        _modes = null;
        if (Model is { } model)
        {
            ModalModel target = MorphTarget ?? model;
            _modes = new ModeMorph(model, target, (float)Morph.Value);
            _sines = new SineBank(_modes.Hertz.Length, Format.SampleRate, LongestHop);
            (_excitation, _targetExcitation) = (Curve ?? model.Forces, Curve ?? target.Forces);
            _hasCurve = Curve is not null;
            _levelling = MorphTarget is null ? [1, 1] : Levelling(model, target);
        }
    }

    private protected override void Start()
    {
        _modes?.Reset();
        _sines?.Reset();
        _isLearnt = !Excite.IsOn && !_hasCurve;
        bool plays = Count.Value == Auto ? !Excite.IsOn : Count.IsOn;
        (_played, _strength) = (plays ? 0 : int.MaxValue, 1);
        (_amount, _semitones, _drive, _level) = (Glide(Morph), Glide(Transpose), Glide(Sensitivity), Glide(Level));

        static Ramp Glide(Parameter parameter) => new(parameter.Value, GlideSteps);
    }

    private protected override void RenderHop(Span<float> hop, double press)
    {
        if (_modes is null)
        {
            hop.Clear();
            return;
        }

        if (press > 0)
        {
            (_played, _strength) = (0, (float)press);
        }

        _isLearnt &= !Excite.IsOn;
        float drive = (float)Gain.FromDecibels(_drive.Follow(Sensitivity)), heard = Excite.IsOn ? InputLevel : 0;
        float amount = _amount.Follow(Morph), place = amount * (_levelling.Length - 1);
        int below = Math.Min((int)place, _levelling.Length - 2);
        double level = Gain.FromDecibels(_level.Follow(Level))
            / float.Lerp(_levelling[below], _levelling[below + 1], place - below);
        _modes.MoveTo(amount);
        ReadOnlySpan<float> amplitudes = _modes.Step(
            drive * (heard + (_strength * At(_excitation, _played))),
            drive * (heard + (_strength * At(_targetExcitation, _played))));
        _played += _played < int.MaxValue ? 1 : 0;

        float gain = Math.Min((float)level, Loudest / Size(amplitudes));
        _sines.Render(hop, _modes.Hertz, Math.Pow(2, _semitones.Follow(Transpose) / 12.0), amplitudes, gain);
    }

    private static double PeakOf(ModeMorph modes, float[] onFrom, float[] onTo, float gain) =>
        Math.Sqrt(Enumerable.Range(0, Math.Max(onFrom.Length, onTo.Length) + 1).Max(
            step => Sums.SumOfSquares(modes.Step(gain * At(onFrom, step), gain * At(onTo, step)))));

    /// <summary>The peak at each sixteenth of a morph, over the first model's. The player divides by it.</summary>
    private static float[] Levelling(ModalModel from, ModalModel to)
    {
        const int Steps = 16;
        double[] peaks = [.. Enumerable.Range(0, Steps + 1).Select(
            step => PeakOf(new ModeMorph(from, to, (float)step / Steps), from.Forces, to.Forces, 1))];
        return [.. peaks.Select(peak => peak > 0 && peaks[0] > 0 ? (float)Math.Clamp(peak / peaks[0], 1e-4, 1e4) : 1)];
    }

    private static float At(float[] excitation, int step) => step < excitation.Length ? excitation[step] : 0;

    /// <summary>
    /// The amplitudes' sum, which no crest passes: a new excitation may hold the modes at their loudest for long. The
    /// learnt one is judged by their root sum of squares, so that a loud recording keeps its attack.
    /// </summary>
    private float Size(ReadOnlySpan<float> amplitudes)
    {
        (double sum, double squares) = (0, 0);
        foreach (double amplitude in amplitudes)
        {
            (sum, squares) = (sum + amplitude, squares + (amplitude * amplitude));
        }

        return (float)(_isLearnt ? Math.Sqrt(squares) : sum);
    }

    private static Parameter Live(string id, string name, string unit, double least, double most, string description) =>
        Parameter.Live(id, name, unit, (least, most), 0, description, GlideMilliseconds);
}
