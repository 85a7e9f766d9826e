using PadRealtime.Engine;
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

    private enum Turn
    {
        Remembering,
        Learning,
        Learnt,
    }

    public bool IsIdle => _turn == Turn.Remembering;

    public bool IsDone => _turn == Turn.Learnt;

    /// <summary>Audio thread.</summary>
    public void Remember(ReadOnlySpan<ResynthChannel> sources)
    {
        if (IsIdle)
        {
            int start = (int)(_hops++ % Hops) * layout.Hop * channels;
            for (int channel = 0; channel < channels; channel++)
            {
                ReadOnlySpan<float> sound = sources[channel].Sound;
                for (int i = 0; i < sound.Length; i++)
                {
                    _memory[start + (i * channels) + channel] = sound[i];
                }
            }
        }
    }

    /// <summary>Audio thread, when idle.</summary>
    public void Request() => _turn = Turn.Learning;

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
        if (_turn != Turn.Learning)
        {
            return;
        }

        var excerpt = new Excerpt(new StreamFormat(layout.SampleRate, channels));
        int oldest = (int)(_hops % Hops) * layout.Hop * channels;
        excerpt.Add(_memory.AsSpan(oldest));
        excerpt.Add(_memory.AsSpan(0, oldest));
        if (excerpt.Problem is null)
        {
            TextureModel model = TextureLearner.Learn(excerpt.Sound(), layout.SampleRate, Effort.Quick);
            _voices = [.. excerpt.Levels().Select(
                (level, channel) =>
                    new TextureVoice(layout, ChannelDice.For(seed, channel)[_hops], model) { Level = level })];
        }

        _turn = Turn.Learnt;
    }
}
