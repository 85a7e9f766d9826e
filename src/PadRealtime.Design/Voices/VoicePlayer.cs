using PadRealtime.Engine;
using PadRealtime.Numerics;
using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>Plays a <see cref="VoiceModel"/> at any pitch in place of its input, the same in every channel.</summary>
public sealed class VoicePlayer : Processor
{
    /// <summary>The share of the sample rate that is not filtered off.</summary>
    public const double HighestShare = Waveform.Passband;

    internal const int Greedy = 0, Particle = 1;

    private const int GlideMilliseconds = 20;

    /// <summary>
    /// The phase kernel is a Gaussian low-pass filter. At a width of this many of a harmonic's periods, it takes 52 dB
    /// off that harmonic.
    /// </summary>
    private const double AliasWidth = 0.55;

    private KernelSpace? _space;
    private ParticleFilter? _filter;
    private Waveform _waveform = null!;
    private Ramp _octaves, _gain;
    private double _tuned, _turn, _phase;
    private float _amplitude;

    /// <summary>Set its <see cref="Model"/> and its parameters, then prepare it.</summary>
    public VoicePlayer()
        : base("voice", "Plays a learnt instrument at any pitch, in place of its input.")
    {
        Parameters = [Pitch, Level, Method, Particles, Seed];
        Slots = [new("model", Kind, model => Model = (VoiceModel)model) { IsRequired = true }];
    }

    /// <summary>In Hz. It is heard up to <see cref="HighestShare"/> of the sample rate.</summary>
    public Parameter Pitch { get; } = Parameter.Live(
        "hz", "Pitch", "Hz", (LowestHertz, HighestHertz), 440, "The note's frequency.", GlideMilliseconds);

    internal Parameter Level { get; } =
        Parameter.Live("level", "Level", "dB", (-96, 24), 0, "The change in level.", GlideMilliseconds);

    internal Parameter Method { get; } = Parameter.Choice(
        "method", "Method", "Takes the mean amplitude, or the likeliest by a particle filter.", ["greedy", "particle"]);

    internal Parameter Particles { get; } = new("particles", "Particles", "", 1, 256, 8)
    {
        Description = "How many the particle filter has.",
        IsInteger = true,
    };

    internal Parameter Seed { get; } = Parameter.Seed();

    /// <summary>Read by Prepare. Without a model there is silence.</summary>
    public VoiceModel? Model { get; set; }

    /// <inheritdoc/>
    public override int Tail => Endless;

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        _space = Model is null ? null : new KernelSpace(Model.InfersNotes ? NoteInference.Complete(Model) : Model);
        _waveform = new Waveform(Format.SampleRate);
        int longestLag = (int)(Lag * Format.SampleRate / LowestHertz) + 2;
        _filter = Method.Value == Particle ? new((int)Particles.Value, longestLag, (int)Seed.Value) : null;
        return 0;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        _waveform.Reset();
        _filter?.Reset();
        int glide = Format.FramesIn(GlideMilliseconds);
        (_octaves, _gain) = (new(Math.Log2(Pitch.Value), glide), new(0, glide));
        (_tuned, _phase) = (double.NaN, 0);
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        _octaves.MoveTo(Math.Log2(Pitch.Value));
        _gain.MoveTo(Gain.FromDecibels(Level.Value));
        samples = AfterUpstreamDelay(samples);
        for (int frame = 0, channels = Format.Channels; frame < samples.Length / channels; frame++)
        {
            samples.Slice(frame * channels, channels).Fill(_space is null ? 0 : Next(_space));
        }
    }

    private float Next(KernelSpace space)
    {
        if (_octaves.Next() != _tuned)
        {
            // At a high pitch, a wider phase kernel takes off the harmonics that even the steps would alias.
            double hertz = double.Exp2(_tuned = _octaves.Value);
            space.Tune(hertz, AliasWidth * hertz / (_waveform.StepRate - (Format.SampleRate / 2)));
            _turn = hertz / _waveform.StepRate;
        }

        double lagSteps = Lag / _turn;
        for (int step = 0; step < _waveform.StepsInFrame; step++)
        {
            float? lag = _waveform.Ago(lagSteps);
            _waveform.Add(_filter is null ? space.Mean(_phase, lag) : Likeliest(space.Near(_phase), lag, step == 0));
            _phase += _phase + _turn < 1 ? _turn : _turn - 1;
        }

        return SoftLimit.Apply(Numerics.Lanes.Flush((float)(_waveform.TakeFrame() * space.Level * _gain.Next())));
    }

    /// <summary>The particles move once a frame. Its other steps start from the last amplitude.</summary>
    private float Likeliest(KernelSlice slice, float? lag, bool startsFrame)
    {
        if (startsFrame)
        {
            _amplitude = _filter!.Step(slice, lag, (int)Math.Ceiling(Lag / _turn / _waveform.StepsInFrame));
        }

        // The best particle misses the density's peak by a new chance each time, which is the paper's jitter.
        return _amplitude = slice.Given(lag).PeakNear(_amplitude);
    }
}
