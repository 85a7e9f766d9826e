using PadRealtime.Engine;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Resynthesis;

/// <summary>
/// The course of a freeze: the live envelopes are held while the <see cref="Resynthesis.Freezer"/> learns, and then
/// its texture fades in. A texture that a host has restored comes straight in instead.
/// </summary>
/// <param name="toggle">The switch. Only it resumes a restored texture.</param>
internal sealed class FreezeStage(Parameter toggle)
{
    public const int CrossfadeHops = 400;

    private const int HoldHops = 50;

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

    private volatile FrozenTexture? _restored;
    private TextureVoice[]? _voices;
    private float[] _hop = [];
    private long _handover, _resumeFrames, _resumeDeadline;
    private bool _isLearningThisFreeze, _hasLearntThisFreeze;
    private Ramp _hold, _crossfade;

    /// <summary>Null until prepared.</summary>
    public Freezer? Freezer { get; private set; }

    /// <summary>Any thread. What a host should keep.</summary>
    public FrozenTexture? Texture => _restored ?? Freezer?.Texture;

    /// <summary>Takes effect at the next <see cref="Prepare"/>.</summary>
    public void Restore(FrozenTexture texture) => _restored = texture;

    public void Prepare(SynthesisLayout layout, StreamFormat format, long seed)
    {
        Freezer = new Freezer(layout, format.Channels, seed);
        _voices = _restored?.Voices(layout, format.Channels, seed, moment: 0);
        (_hop, _resumeFrames) = (new float[layout.Hop], format.FramesIn(ResumeMilliseconds));
        _isLearningThisFreeze = _hasLearntThisFreeze = false;
    }

    /// <summary>Starts a stream at frame <paramref name="start"/>. A freeze that the switch holds goes on.</summary>
    public void Reset(long start, float width)
    {
        Freezer!.Reset();
        _isLearningThisFreeze &= toggle.IsOn;
        _restored = _hasLearntThisFreeze && !toggle.IsOn ? null : _restored;
        _hasLearntThisFreeze &= toggle.IsOn;
        (_handover, _resumeDeadline) = (start, start + _resumeFrames);
        int held = _hasLearntThisFreeze && _voices is not null ? 1 : 0;
        (_hold, _crossfade) = (new Ramp(held, HoldHops), new Ramp(held, CrossfadeHops));
        foreach (TextureVoice voice in _voices.AsSpan())
        {
            voice.Reset();
            for (int hop = 0; hop < WarmUpHops; hop++)
            {
                voice.Render(TextureControls.Plain with { Width = width }, _hop);
            }
        }
    }

    /// <summary>Puts a restored texture straight in, if its freeze is on. Returns whether any texture is in.</summary>
    public bool TryResume()
    {
        if (_restored is not null && _voices is not null && !_hasLearntThisFreeze && toggle.IsOn)
        {
            (_hasLearntThisFreeze, _hold, _crossfade) = (true, new Ramp(1, HoldHops), new Ramp(1, CrossfadeHops));
        }

        return _hasLearntThisFreeze;
    }

    /// <summary>Moves on by a hop, and returns how far the live envelopes are held, from 0 to 1.</summary>
    public float Step(bool isFrozen, long hopEnd)
    {
        // A restored texture is dropped when its freeze is released, or does not come in time.
        if (_restored is not null && (_hasLearntThisFreeze ? !isFrozen : !TryResume() && hopEnd >= _resumeDeadline))
        {
            _restored = null;
        }

        Follow(Freezer!, isFrozen, hopEnd);
        _hold.MoveTo(isFrozen ? 1 : 0);
        _crossfade.MoveTo(_hasLearntThisFreeze && _voices is not null ? 1 : 0);
        return (float)_hold.Next();
    }

    /// <summary>Mixes the frozen texture, as far as it has faded in, into each channel's next hop.</summary>
    public void MixInto(ReadOnlySpan<ResynthChannel> channels, float width)
    {
        (float from, float to) = ((float)_crossfade.Value, (float)_crossfade.Next());
        for (int channel = 0; channel < channels.Length && from + to > 0; channel++)
        {
            // The two sounds are independent, so their powers add.
            _voices![channel].Render(TextureControls.Plain with { Width = width }, _hop);
            float[] output = channels[channel].Output;
            for (int i = 0; i < output.Length; i++)
            {
                float share = float.Lerp(from, to, (i + 1f) / output.Length);
                output[i] =
                    (output[i] * MathF.Sqrt(MathF.Max(0, 1 - share))) + (_hop[i] * MathF.Sqrt(MathF.Max(0, share)));
            }
        }
    }

    private void Follow(Freezer freezer, bool isFrozen, long hopEnd)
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
        else if (freezer.IsDone && hopEnd >= _handover && _crossfade.Value == 0)
        {
            (_voices, _isLearningThisFreeze, _hasLearntThisFreeze) = (freezer.Take(), false, true);
        }

        if (isFrozen && !_hasLearntThisFreeze && freezer.IsIdle)
        {
            int wait = Math.Clamp(HandoverFrames, HandoverHops * _hop.Length, MostHandoverHops * _hop.Length);
            (_isLearningThisFreeze, _handover) = (true, hopEnd + wait);
            freezer.Request();
        }
    }
}
