using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A prepared processor that follows an instance's live controls, with a bypass of the same delay.</summary>
internal sealed class Rendition
{
    public const int MostFrames = 512;

    private readonly Settings _settings;
    private readonly Parameter?[] _live;
    private readonly SpscRing<float> _delayed;
    private readonly float[] _dry;
    private readonly int _bypassIndex;
    private int _seenChanges = -1;
    private Ramp _bypass;

    public Rendition(Processor processor, Settings settings, StreamFormat format)
    {
        (Processor, _settings) = (processor, settings);
        _live = [.. settings.Controls.Select(
            control => control.Declaration.IsLive ? Settings.ParameterFor(control, processor) : null)];
        processor.Prepare(format, upstreamLatency: 0);
        _delayed = new SpscRing<float>((processor.Latency + MostFrames) * format.Channels);
        _delayed.TryWrite(new float[processor.Latency * format.Channels]);
        _dry = new float[MostFrames * format.Channels];
        _bypassIndex = Array.FindIndex(settings.Controls, control => control.IsBypass);
        _bypass = new Ramp(Bypass, format.FramesIn(settings.Controls[_bypassIndex].Declaration.SmoothingMilliseconds));
    }

    public Processor Processor { get; }

    public bool HasPlayed { get; private set; }

    private double Bypass => _settings[_bypassIndex];

    /// <summary>Audio thread. The processor runs in bypass too, so that it is ready when it is wanted again.</summary>
    public void Process(Span<float> block)
    {
        if (_settings.Changes is var changes && changes != _seenChanges)
        {
            _seenChanges = changes;
            _bypass.MoveTo(Bypass);
            for (int index = 0; index < _live.Length; index++)
            {
                _live[index]?.Mirror(_settings[index]);
            }
        }

        _delayed.TryWrite(block);
        Processor.Process(block);
        HasPlayed = true;
        if (_bypass is { IsMoving: false, Value: 0 })
        {
            _delayed.Skip(block.Length);
            return;
        }

        Span<float> dry = _dry.AsSpan(0, _delayed.Read(_dry.AsSpan(0, block.Length)));
        Delay.Silence(dry);
        Crossfade(block, dry, Processor.Format.Channels, ref _bypass);
    }

    /// <summary>Mixes a moving share of <paramref name="other"/> into a block. Shares of 0 and 1 are exact.</summary>
    public static void Crossfade(Span<float> block, ReadOnlySpan<float> other, int channels, ref Ramp share)
    {
        int start = 0;
        for (; start < block.Length && share.IsMoving; start += channels)
        {
            float amount = (float)share.Next();
            for (int i = start; i < start + channels; i++)
            {
                block[i] = (block[i] * (1 - amount)) + (other[i] * amount);
            }
        }

        if (share.Value == 1)
        {
            other[start..].CopyTo(block[start..]);
        }
    }
}
