using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A prepared processor that follows an instance's live controls, with a bypass of the same delay.</summary>
internal sealed class Rendition
{
    public const int MostFrames = 512;

    private readonly Settings _settings;
    private readonly Parameter?[] _live;
    private readonly Delay _delay;
    private readonly float[] _dry;
    private Ramp _bypass;

    public Rendition(Processor processor, Settings settings, StreamFormat format)
    {
        (Processor, _settings) = (processor, settings);
        _live = [.. settings.Controls.Select(
            control => control.Declaration.IsLive ? Settings.ParameterFor(control, processor) : null)];
        processor.Prepare(format, upstreamLatency: 0);
        _delay = new Delay(processor.Latency * format.Channels);
        _dry = new float[MostFrames * format.Channels];
        _bypass = new Ramp(Bypass, format.FramesIn(settings.Controls[^1].Declaration.SmoothingMilliseconds));
    }

    public Processor Processor { get; }

    public long FramesPlayed { get; private set; }

    private double Bypass => _settings[_live.Length - 1];

    /// <summary>Audio thread. The processor runs in bypass too, so that it is ready when it is wanted again.</summary>
    public void Process(Span<float> block)
    {
        for (int index = 0; index < _live.Length; index++)
        {
            _live[index]?.Value = _settings[index];
        }

        Span<float> dry = _dry.AsSpan(0, block.Length);
        block.CopyTo(dry);
        _delay.Process(dry);
        Processor.Process(block);
        _bypass.MoveTo(Bypass);
        Crossfade(block, dry, Processor.Format.Channels, ref _bypass);
        FramesPlayed += block.Length / Processor.Format.Channels;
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
