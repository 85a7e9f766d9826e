using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures.Resynthesis;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures;

/// <summary>
/// Keeps the input's envelopes in 32 bands and replaces its carriers, with noise or with a texture. It can also freeze:
/// learn the last four seconds, and continue them for ever. For that, some thread must call <see cref="Work"/>.
/// </summary>
public sealed class Resynthesiser : Processor, ILearner
{
    private const double Never = -1;

    private readonly FreezeStage _freeze;
    private ResynthChannel[] _channels = [];
    private int _hopFrames, _filled;
    private long _hopEnd, _start;
    private Ramp _width;

    /// <summary>A resynthesiser with noise carriers. Set its parameters, then prepare it.</summary>
    public Resynthesiser()
        : base("resynth", "Keeps the sound's envelopes and replaces its carriers.")
    {
        Parameters = [Preset, Timescale, Freeze, FreezeAt, Width, Seed];
        _freeze = new FreezeStage(Freeze);
    }

    /// <summary>
    /// The built-in texture that is the carrier when there is no <see cref="Texture"/>, or <c>none</c>.
    /// </summary>
    public Parameter Preset { get; } = Parameter.Choice(
        "texture", "Texture", "The built-in texture that the envelopes drive.", ["none", .. TextureModel.PresetNames]);

    /// <summary>How slowly the envelopes move, in milliseconds.</summary>
    public Parameter Timescale { get; } = new("timescale", "Time-scale", "ms", 2, 500, 3)
    {
        Description = "How slowly the envelopes move. Longer smears the sound.",
        IsLive = true,
        SmoothingMilliseconds = 200,
    };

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
    public Parameter Width { get; } = new("width", "Width", "", 0, 1, 0.7)
    {
        Description = "At 0 the channels have the same carriers; at 1, their own.",
        IsLive = true,
        SmoothingMilliseconds = 100,
    };

    /// <summary>The same seed gives the same sound.</summary>
    public Parameter Seed { get; } = Parameter.Seed();

    /// <summary>
    /// The texture that the envelopes drive, in place of the preset. It takes effect at the next Prepare.
    /// </summary>
    public TextureModel? Texture { get; set; }

    /// <summary>
    /// Does the learning that a freeze has asked for, and otherwise returns at once. Call it often, from one thread
    /// that is not the audio thread, or between blocks when offline. Until it is done, a freeze holds the recent
    /// spectrum.
    /// </summary>
    public void Work() => _freeze.Freezer?.Work();

    bool ILearner.HasWork => _freeze.Freezer is { HasWork: true };

    string? ILearner.Save() => _freeze.Texture?.ToJson();

    void ILearner.Restore(string json) => _freeze.Restore(FrozenTexture.Parse(json));

    private protected override int OnPrepare()
    {
        var layout = new SynthesisLayout(Format.SampleRate);
        TextureModel? texture = Texture ?? (Preset.Value == 0 ? null : TextureModel.Preset(Preset.Text));
        TexturePatch? patch = texture is null ? null : new TexturePatch(texture, layout);
        _channels = [.. Enumerable.Range(0, Format.Channels)
            .Select(channel => ChannelDice.For((long)Seed.Value, channel))
            .Select(dice => new ResynthChannel(layout, dice, patch, Timescale))];
        (_hopFrames, _filled, _hopEnd, _start) = (layout.Hop, 0, Position, Position);
        _width = new Ramp(Width.Value, (int)Width.SmoothingMilliseconds);
        _freeze.Prepare(layout, Format, (long)Seed.Value, Position, NextWidth());
        return _channels[0].Latency;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        if (Position == _start && _freeze.TryResume())
        {
            _freeze.MixInto(_channels, NextWidth());
        }

        for (int channels = _channels.Length, frames; !samples.IsEmpty; samples = samples[(frames * channels)..])
        {
            frames = Math.Min(samples.Length / channels, _hopFrames - _filled);
            long first = _hopEnd + _filled;
            int beforeEnd = (int)(Math.Clamp(SourceLength, first, first + frames) - first);
            for (int channel = 0; channel < channels; channel++)
            {
                Span<float> input = _channels[channel].Input.AsSpan(_filled, frames);
                Interleaving.Extract(samples, channel, channels, input);
                input[beforeEnd..].Fill(float.NaN);
                Interleaving.Insert(_channels[channel].Output.AsSpan(_filled, frames), channel, channels, samples);
            }

            SoftLimit.Apply(samples[..(frames * channels)]);
            _filled += frames;
            if (_filled == _hopFrames)
            {
                (_hopEnd, _filled) = (_hopEnd + _hopFrames, 0);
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
