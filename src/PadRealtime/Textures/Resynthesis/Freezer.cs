using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Textures.Learning;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Resynthesis;

/// <summary>
/// Remembers the last seconds of sound, and turns them into voices on another thread. Whoever's turn it is owns the
/// memory, so neither thread ever waits.
/// </summary>
internal sealed class Freezer(SynthesisLayout layout, int channels, long seed)
{
    private const int Hops = 4000;

    private readonly float[] _memory = new float[Hops * layout.Hop * channels];
    private long _hops;
    private TextureVoice[]? _voices;
    private volatile Turn _turn;
    private volatile FrozenTexture? _texture;
    private volatile bool _isWanted;

    private enum Turn
    {
        Remembering,
        Learning,
        Learnt,
    }

    public bool IsIdle => _turn == Turn.Remembering;

    public bool HasWork => _turn == Turn.Learning;

    public bool IsDone => _turn == Turn.Learnt;

    /// <summary>Any thread. What was learnt for the last request, unless that freeze has been released.</summary>
    public FrozenTexture? Texture => _isWanted ? _texture : null;

    /// <summary>Audio thread. Forgets the sound so far, unless it is being learnt.</summary>
    public void Reset()
    {
        if (IsIdle)
        {
            _hops = 0;
        }
    }

    /// <summary>Audio thread.</summary>
    public void Remember(ReadOnlySpan<ResynthChannel> sources)
    {
        if (IsIdle)
        {
            int start = (int)(_hops++ % Hops) * layout.Hop * channels;
            for (int channel = 0; channel < channels; channel++)
            {
                Interleaving.Insert(sources[channel].Sound, channel, channels, _memory.AsSpan(start));
            }
        }
    }

    /// <summary>Audio thread, when idle.</summary>
    public void Request()
    {
        // In this order, no other thread takes the last freeze's texture for this one's.
        _texture = null;
        _isWanted = true;
        _turn = Turn.Learning;
    }

    /// <summary>Audio thread, when there is no freeze.</summary>
    public void Release() => _isWanted = false;

    /// <summary>Audio thread, when done. There are no voices if there was too little sound.</summary>
    public TextureVoice[]? Take()
    {
        (TextureVoice[]? voices, _voices) = (_voices, null);
        _turn = Turn.Remembering;
        return voices;
    }

    /// <summary>Worker thread. Learns if that has been requested.</summary>
    public void Work()
    {
        if (!HasWork)
        {
            return;
        }

        try
        {
            Learn();
        }
        finally
        {
            // After a failure, this freeze keeps its held spectrum and the next is learnt as usual.
            _turn = Turn.Learnt;
        }
    }

    private void Learn()
    {
        var excerpt = new TextureExcerpt(new StreamFormat(layout.SampleRate, channels), Hops * layout.Hop);
        int oldest = (int)(_hops % Hops) * layout.Hop * channels;
        excerpt.Add(_hops < Hops ? [] : _memory.AsSpan(oldest));
        excerpt.Add(_memory.AsSpan(0, oldest));
        if (excerpt.Problem is null)
        {
            TextureModel model = TextureLearner.Learn(excerpt.Sound(), layout.SampleRate, Effort.Quick);
            var texture = new FrozenTexture(model, excerpt.Levels());
            _voices = texture.Voices(layout, channels, seed, _hops);
            _texture = texture;
        }
    }
}
