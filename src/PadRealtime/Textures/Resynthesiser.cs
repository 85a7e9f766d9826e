using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Textures.Resynthesis;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures;

/// <summary>
/// Keeps the input's envelopes in 32 bands and replaces its carriers, with noise or with a texture. It can also freeze:
/// learn the last four seconds, and continue them for ever. For that, some thread must call <see cref="Work"/>.
/// </summary>
public sealed class Resynthesiser : Processor
{
    private const double Never = -1;

    private readonly FreezeStage _freeze;
    private ResynthChannel[] _channels = [];
    private HopCounter _hops;
    private long _hopEnd, _start;
    private Ramp _width;

    /// <summary>A resynthesiser with noise carriers. Set its parameters, then prepare it.</summary>
    public Resynthesiser()
        : base("resynth", "Keeps the sound's envelopes and replaces its carriers.")
    {
        Parameters = [Preset, Timescale, Freeze, FreezeAt, Width, Seed];
        _freeze = new FreezeStage(Freeze);
        Slots =
        [
            new("model", TextureModel.Kind, model => Texture = (TextureModel)model) { Overrides = Preset },
            new("freeze", FrozenTexture.Kind, model => _freeze.Restore((FrozenTexture)model))
            {
                Learnt = () => _freeze.Texture,
            },
        ];
    }

    /// <summary>
    /// The built-in texture that is the carrier when there is no <see cref="Texture"/>, or <c>none</c>.
    /// </summary>
    public Parameter Preset { get; } = Parameter.Choice(
        "texture", "Texture", "The built-in texture that the envelopes drive.", ["none", .. TextureModel.PresetNames]);

    /// <summary>How slowly the envelopes move, in milliseconds.</summary>
    public Parameter Timescale { get; } = Parameter.Live(
        "timescale", "Time-scale", "ms", (2, 500), 3, "How slowly the envelopes move. Longer smears the sound.", 200);

    /// <summary>While this is <c>on</c>, the last seconds before it continue.</summary>
    public Parameter Freeze { get; } = Parameter.Switch(
        "freeze", "Freeze", "Continues the last four seconds for ever.", smoothing: FreezeStage.CrossfadeHops);

    /// <summary>The time in the input, in seconds, from which it is frozen; or <c>never</c>.</summary>
    public Parameter FreezeAt { get; } = new("freeze-at", "Freeze at", "s", 0.5, 1_000_000, Never)
    {
        Description = "Freezes from this time on.",
        Keywords = [("never", Never)],
        IsMoment = true,
        IsLive = true,
    };

    /// <summary>From 0, where the channels have the same carriers, to 1, where they have their own.</summary>
    public Parameter Width { get; } = Parameter.Live(
        "width", "Width", "", (0, 1), 0.7, "At 0 the channels have the same carriers; at 1, their own.", 100);

    /// <summary>The same seed gives the same sound.</summary>
    public Parameter Seed { get; } = Parameter.Seed();

    /// <summary>
    /// The texture that the envelopes drive, in place of the preset. It takes effect at the next Prepare.
    /// </summary>
    public TextureModel? Texture { get; set; }

    /// <summary>A freeze can begin at any time.</summary>
    public override int Tail => Endless;

    /// <inheritdoc/>
    public override bool HasWork => _freeze.Freezer is { HasWork: true };

    /// <summary>
    /// Does the learning that a freeze has asked for, and otherwise returns at once. Call it often, from one thread
    /// that is not the audio thread, or between blocks when offline. Until it is done, a freeze holds the recent
    /// spectrum.
    /// </summary>
    public override void Work() => _freeze.Freezer?.Work();

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        var layout = new SynthesisLayout(Format.SampleRate);
        TextureModel? texture = Texture ?? (Preset.Value == 0 ? null : TextureModel.Preset(Preset.Text));

        // The input's own channels give the stereo image.
        TexturePatch? patch = texture is null ? null : new TexturePatch(texture.With(texture.Foreground, null), layout);
        _channels = [.. Enumerable.Range(0, Format.Channels)
            .Select(channel => ChannelRandom.For((long)Seed.Value, channel))
            .Select(random => new ResynthChannel(layout, random, patch, Timescale))];
        _freeze.Prepare(layout, Format, (long)Seed.Value);
        return _channels[0].Latency;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        foreach (ResynthChannel channel in _channels)
        {
            channel.Reset(Timescale.Value);
        }

        (_hops, _hopEnd, _start) = (new HopCounter(_channels[0].Input.Length), Position, Position);
        _width = new Ramp(Width.Value, (int)Width.SmoothingMilliseconds);
        _freeze.Reset(Position, NextWidth());
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        if (Position == _start && _freeze.TryResume())
        {
            _freeze.MixInto(_channels, NextWidth());
        }

        for (int channels = _channels.Length, frames; !samples.IsEmpty; samples = samples[(frames * channels)..])
        {
            frames = _hops.Fit(samples.Length / channels);
            long first = _hopEnd + _hops.Filled;
            int beforeEnd = (int)(Math.Clamp(SourceLength, first, first + frames) - first);
            for (int channel = 0; channel < channels; channel++)
            {
                Span<float> input = _channels[channel].Input.AsSpan(_hops.Filled, frames);
                Interleaving.Extract(samples, channel, channels, input);
                input[beforeEnd..].Fill(float.NaN);
                Interleaving.Insert(_channels[channel].Output.AsSpan(_hops.Filled, frames), channel, channels, samples);
            }

            SoftLimit.Apply(samples[..(frames * channels)]);
            if (_hops.Advance(frames))
            {
                _hopEnd = first + frames;
                ProcessHop();
            }
        }
    }

    private void ProcessHop()
    {
        bool isFrozen = Freeze.IsOn || (FreezeAt.Value is var at and not Never && _hopEnd >= at * Format.SampleRate);
        float hold = _freeze.Step(isFrozen, _hopEnd), width = NextWidth();
        foreach (ResynthChannel channel in _channels)
        {
            channel.Step(Timescale.Value, width, hold);
        }

        _freeze.Freezer!.Remember(_channels);
        _freeze.MixInto(_channels, width);
    }

    private float NextWidth() => _channels.Length == 1 ? 0 : _width.Follow(Width);
}
