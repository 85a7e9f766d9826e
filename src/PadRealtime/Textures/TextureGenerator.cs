using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Textures.Grains;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures;

/// <summary>Replaces its input with an endless texture. There is no loop, and no sample reaches full scale.</summary>
public sealed class TextureGenerator : Processor
{
    private const double Smoothing = 100;

    private TextureVoice[] _voices = [];
    private GrainPlayer? _grains, _targetGrains;
    private float[][] _hops = [];
    private HopCounter _counter;
    private Ramp _gain, _speed, _depth, _brightness, _morph, _width, _bed, _events, _partials, _density;

    /// <summary>A generator of rain. Set its model or preset and its parameters, then prepare it.</summary>
    public TextureGenerator()
        : base("texture", "Replaces the sound with an endless texture.")
    {
        Parameters = [Preset, Seed, Level, Speed, Depth, Brightness, Morph, Width, Bed, Events, Partials, Density];
        Slots =
        [
            new("model", TextureModel.Kind, model => Model = (TextureModel)model) { Overrides = Preset },
            new("morph", TextureModel.Kind, model => MorphTarget = (TextureModel)model)
            {
                Noun = "texture to morph to",
                Enables = Morph,
            },
        ];
    }

    /// <summary>The built-in texture that plays when there is no <see cref="Model"/>.</summary>
    public Parameter Preset { get; } =
        Parameter.Choice("preset", "Preset", "The built-in texture.", [.. TextureModel.PresetNames]);

    /// <summary>The same seed gives the same sound.</summary>
    public Parameter Seed { get; } = Parameter.Seed();

    /// <summary>The level against the recording's, in dB.</summary>
    public Parameter Level { get; } = Live("level", "Level", "dB", -96, 36, 0, "The level, against the recording's.");

    /// <summary>The factor on the pace of everything but the pitch.</summary>
    public Parameter Speed { get; } =
        Live("speed", "Speed", "", 0.1, 10, 1, "The factor on the pace; the pitch stays.");

    /// <summary>The factor on the modulation in dB: 0 is steady noise.</summary>
    public Parameter Depth { get; } = Live(
        "depth", "Depth", "", 0, EnvelopeSource.MostDepth, 1, "The factor on the modulation: 0 is steady noise.");

    /// <summary>A tilt in dB an octave, at constant power.</summary>
    public Parameter Brightness { get; } =
        Live("brightness", "Brightness", "dB/oct", -6, 6, 0, "A tilt of the spectrum, at constant power.");

    /// <summary>From 0, the texture, to 1, the <see cref="MorphTarget"/>.</summary>
    public Parameter Morph { get; } = Live("amount", "Morph", "", 0, 1, 0, "How far to morph to the second texture.");

    /// <summary>From 0, where the channels are the same, to 1. A stereo recording's own is at 0.7.</summary>
    public Parameter Width { get; } =
        Live("width", "Width", "", 0, 1, 0.7, "At 0 the channels are the same; 0.7 is a stereo recording's own.");

    /// <summary>The level of the steady layer, in dB.</summary>
    public Parameter Bed { get; } = Live("bed", "Bed", "dB", -96, 24, 0, "The level of the steady layer.");

    /// <summary>The level of the sharp events, in dB.</summary>
    public Parameter Events { get; } =
        Live("events", "Events", "dB", -96, 24, 0, "The level of ticks, cracks and other sharp events.");

    /// <summary>The level of the partials, in dB.</summary>
    public Parameter Partials { get; } =
        Live("partials", "Partials", "dB", -96, 24, 0, "The level of rings, whistles and calls.");

    /// <summary>The factor on how often events and partials come.</summary>
    public Parameter Density { get; } =
        Live("density", "Density", "", 0, 4, 1, "The factor on how often events and partials come.");

    /// <summary>The texture, in place of the preset. It takes effect at the next Prepare.</summary>
    public TextureModel? Model { get; set; }

    /// <summary>The texture to <see cref="Morph"/> to. It takes effect at the next Prepare.</summary>
    public TextureModel? MorphTarget { get; set; }

    /// <inheritdoc/>
    public override int Tail => Endless;

    private double Factor => Gain.FromDecibels(Level.Value);

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        var layout = new SynthesisLayout(Format.SampleRate);
        var patch = new TexturePatch(Model ?? TextureModel.Preset(Preset.Text), layout);
        TexturePatch? target = MorphTarget is null ? null : new TexturePatch(MorphTarget, layout);
        GrainPlayer? Grains(TexturePatch? of, int index) =>
            of is { Model.HasGrains: true } ? new GrainPlayer(of, new CounterRandom((ulong)Seed.Value)[index]) : null;
        (_grains, _targetGrains) = (Grains(patch, -3), Grains(target, -4));

        // Statistics can morph into statistics, but grains can only be faded.
        TexturePatch[] drawn = [.. new[] { patch, target }.OfType<TexturePatch>().Where(each => !each.Model.HasGrains)];
        _voices = [.. Enumerable.Range(0, drawn.Length == 0 ? 0 : Format.Channels).Select(channel => new TextureVoice(
            ChannelRandom.For((long)Seed.Value, channel), drawn[0], drawn.ElementAtOrDefault(1), channel))];
        _hops = [.. Enumerable.Range(0, Format.Channels).Select(_ => new float[layout.Hop])];
        return 0;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        foreach (TextureVoice voice in _voices)
        {
            voice.Reset();
        }

        _counter = new HopCounter(_hops[0].Length);
        _gain = new Ramp(Factor, Format.FramesIn(Smoothing));
        static Ramp InHops(Parameter parameter) => new(parameter.Value, (int)Smoothing);
        (_speed, _depth, _brightness) = (InHops(Speed), InHops(Depth), InHops(Brightness));
        (_morph, _width) = (InHops(Morph), InHops(Width));
        (_bed, _events, _partials, _density) = (InHops(Bed), InHops(Events), InHops(Partials), InHops(Density));
        _grains?.Reset();
        _targetGrains?.Reset();
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        _gain.MoveTo(Factor);
        for (int channels = _hops.Length, frames; !samples.IsEmpty; samples = samples[(frames * channels)..])
        {
            if (_counter.Filled == 0)
            {
                RenderHop();
            }

            frames = _gain.IsMoving ? 1 : _counter.Fit(samples.Length / channels);
            for (int channel = 0; channel < channels; channel++)
            {
                Interleaving.Insert(_hops[channel].AsSpan(_counter.Filled, frames), channel, channels, samples);
            }

            SoftLimit.Apply(samples[..(frames * channels)], (float)_gain.Next());
            _counter.Advance(frames);
        }
    }

    private static Parameter Live(
        string id, string name, string unit, double minimum, double maximum, double initial, string description) =>
        Parameter.Live(id, name, unit, (minimum, maximum), initial, description, Smoothing);

    private void RenderHop()
    {
        var controls = new TextureControls(
            _speed.Follow(Speed),
            _depth.Follow(Depth),
            _brightness.Follow(Brightness),
            _morph.Follow(Morph),
            _hops.Length == 1 ? 0 : _width.Follow(Width),
            FactorOf(_bed.Follow(Bed)),
            FactorOf(_events.Follow(Events)),
            FactorOf(_partials.Follow(Partials)),
            _density.Follow(Density));
        bool isAlone = _grains is not null && _targetGrains is null && _voices.Length == 0;
        (float to, float from) = float.SinCosPi(isAlone ? 0 : controls.Morph / 2);
        for (int channel = 0; channel < _hops.Length; channel++)
        {
            Span<float> hop = _hops[channel];
            if (_voices.Length == 0)
            {
                hop.Clear();
                continue;
            }

            _voices[channel].Render(controls, hop);
            if (_grains is not null || _targetGrains is not null)
            {
                foreach (ref float sample in hop)
                {
                    sample *= _grains is null ? from : to;
                }
            }
        }

        _grains?.Add(controls, from, _hops);
        _targetGrains?.Add(controls, to, _hops);

        static float FactorOf(float decibels) => decibels == 0 ? 1 : (float)Gain.FromDecibels(decibels);
    }
}
