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
    private const int HoldHops = 50, CrossfadeHops = 400;

    /// <summary>
    /// A learnt texture comes in no sooner than this after a freeze, so that with a worker that keeps up, its moment
    /// does not depend on the block size. It is at least the longest block, except at rates so low that this would be
    /// many seconds.
    /// </summary>
    private const int HandoverHops = 1000, HandoverFrames = 17_000, MostHandoverHops = 2200;

    /// <summary>Long enough for a new voice's filters and tones to reach their levels.</summary>
    private const int WarmUpHops = 64;

    /// <summary>How long a restored texture waits for its freeze, since hosts set controls a little late.</summary>
    private const double ResumeMilliseconds = 500;

    private ResynthChannel[] _channels = [];
    private Freezer? _freezer;
    private TextureVoice[]? _frozen;
    private volatile FrozenTexture? _restored;
    private float[] _hop = [];
    private int _filled;
    private long _hopEnd, _handover, _start;
    private bool _isLearningThisFreeze, _hasLearntThisFreeze;
    private Ramp _width, _hold, _crossfade;

    /// <summary>A resynthesiser with noise carriers. Set its parameters, then prepare it.</summary>
    public Resynthesiser()
        : base("resynth", "Keeps the sound's envelopes and replaces its carriers.") =>
        Parameters = [Preset, Timescale, Freeze, FreezeAt, Width, Seed];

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
    public Parameter Freeze { get; } =
        Parameter.Switch("freeze", "Freeze", "Continues the last four seconds for ever.", smoothing: CrossfadeHops);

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
    public void Work() => _freezer?.Work();

    bool ILearner.HasWork => _freezer is { HasWork: true };

    string? ILearner.Save() => (_restored ?? _freezer?.Texture)?.ToJson();

    void ILearner.Restore(string json) => _restored = FrozenTexture.Parse(json);

    private protected override int OnPrepare()
    {
        var layout = new SynthesisLayout(Format.SampleRate);
        TextureModel? texture = Texture ?? (Preset.Value == 0 ? null : TextureModel.Preset(Preset.Text));
        TexturePatch? patch = texture is null ? null : new TexturePatch(texture, layout);
        _channels = [.. Enumerable.Range(0, Format.Channels)
            .Select(channel => ChannelDice.For((long)Seed.Value, channel))
            .Select(dice => new ResynthChannel(layout, dice, patch, Timescale))];
        _freezer = new Freezer(layout, Format.Channels, (long)Seed.Value);
        (_hop, _filled, _hopEnd, _start) = (new float[layout.Hop], 0, Position, Position);
        _frozen = _restored?.Voices(layout, Format.Channels, (long)Seed.Value, moment: 0);
        _isLearningThisFreeze = _hasLearntThisFreeze = false;
        _width = new Ramp(Width.Value, (int)Width.SmoothingMilliseconds);
        (_hold, _crossfade) = (new Ramp(0, HoldHops), new Ramp(0, CrossfadeHops));
        foreach (TextureVoice voice in _frozen ?? [])
        {
            for (int hop = 0; hop < WarmUpHops; hop++)
            {
                voice.Render(TextureControls.Plain with { Width = NextWidth() }, _hop);
            }
        }

        return _channels[0].Latency;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        if (Position == _start && TryResume())
        {
            MixInFrozen(NextWidth());
        }

        for (int channels = _channels.Length, frames; !samples.IsEmpty; samples = samples[(frames * channels)..])
        {
            frames = Math.Min(samples.Length / channels, _hop.Length - _filled);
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
            if (_filled == _hop.Length)
            {
                (_hopEnd, _filled) = (_hopEnd + _hop.Length, 0);
                ProcessHop(_freezer!);
            }
        }
    }

    private void ProcessHop(Freezer freezer)
    {
        bool isFrozen = Freeze.IsOn || (FreezeAt.Value is var at and not Never && _hopEnd >= at * Format.SampleRate);
        if (_restored is not null)
        {
            FollowRestored(isFrozen);
        }

        FollowFreeze(freezer, isFrozen);
        _hold.MoveTo(isFrozen ? 1 : 0);
        _crossfade.MoveTo(_hasLearntThisFreeze && _frozen is not null ? 1 : 0);
        float width = NextWidth(), hold = (float)_hold.Next();
        foreach (ResynthChannel channel in _channels)
        {
            channel.Step(Timescale.Value, width, hold);
        }

        freezer.Remember(_channels);
        MixInFrozen(width);
    }

    private float NextWidth() => _channels.Length == 1 ? 0 : _width.Follow(Width);

    private void MixInFrozen(float width)
    {
        (float from, float to) = ((float)_crossfade.Value, (float)_crossfade.Next());
        for (int channel = 0; channel < _channels.Length && from + to > 0; channel++)
        {
            // The two sounds are independent, so their powers add.
            _frozen![channel].Render(TextureControls.Plain with { Width = width }, _hop);
            float[] output = _channels[channel].Output;
            for (int i = 0; i < output.Length; i++)
            {
                float share = float.Lerp(from, to, (i + 1f) / output.Length);
                output[i] =
                    (output[i] * MathF.Sqrt(MathF.Max(0, 1 - share))) + (_hop[i] * MathF.Sqrt(MathF.Max(0, share)));
            }
        }
    }

    /// <summary>Puts a restored texture straight in, if its freeze is on.</summary>
    private bool TryResume()
    {
        if (_restored is null || _frozen is null || _hasLearntThisFreeze || !Freeze.IsOn)
        {
            return false;
        }

        (_hasLearntThisFreeze, _hold, _crossfade) = (true, new Ramp(1, HoldHops), new Ramp(1, CrossfadeHops));
        return true;
    }

    /// <summary>A restored texture is dropped when its freeze is released, or does not come in time.</summary>
    private void FollowRestored(bool isFrozen)
    {
        bool isLate = _hopEnd - _start >= Format.FramesIn(ResumeMilliseconds);
        if (_hasLearntThisFreeze ? !isFrozen : !TryResume() && isLate)
        {
            _restored = null;
        }
    }

    private void FollowFreeze(Freezer freezer, bool isFrozen)
    {
        if (!isFrozen)
        {
            freezer.Release();
        }

        _isLearningThisFreeze &= isFrozen;
        _hasLearntThisFreeze &= isFrozen;
        if (freezer.IsDone && !_isLearningThisFreeze)
        {
            // That freeze was over before it had been learnt.
            freezer.Take();
        }
        else if (freezer.IsDone && _hopEnd >= _handover && _crossfade.Value == 0)
        {
            (_frozen, _isLearningThisFreeze, _hasLearntThisFreeze) = (freezer.Take(), false, true);
        }

        if (isFrozen && !_hasLearntThisFreeze && freezer.IsIdle)
        {
            int wait = Math.Clamp(HandoverFrames, HandoverHops * _hop.Length, MostHandoverHops * _hop.Length);
            (_isLearningThisFreeze, _handover) = (true, _hopEnd + wait);
            freezer.Request();
        }
    }
}
