using PadRealtime.Engine;
using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Repair;

/// <summary>
/// Fills missing samples, and the dropouts, clicks and clipped runs that it finds. Every other sample passes bit for
/// bit. A fill's work comes all at once, which is too much for an audio callback.
/// </summary>
public sealed class Repairer() : Processor("repair", "Fills gaps, dropouts, clicks and clipped runs.")
{
    /// <summary>The longest gap that is filled, and not faded through.</summary>
    public const double LongestGapMilliseconds = Timeline.LongestGapMilliseconds;

    /// <summary>No change is lost if they are read after this many frames or fewer.</summary>
    private const int QueueFrames = 1 << 15;

    private Timeline _timeline;
    private ChannelRepair[] _channels = [];
    private SpscRing<Change> _changes = new(1);

    /// <summary>Each channel's run that is on its way out.</summary>
    private Change[] _runs = [];
    private HopCounter _hops;

    /// <summary>Whether it looks for damage. Either way, it fills samples that are not numbers.</summary>
    public bool Searches { get; init; } = true;

    /// <summary>The most frames that are filled rather than faded through.</summary>
    public int LongestGap => _timeline.LongestGap;

    /// <inheritdoc/>
    public override bool IsRealTime => false;

    /// <summary>Takes the oldest change. One thread may call this while another processes.</summary>
    public bool TryReadChange(out Change change)
    {
        change = default;
        return _changes.Read(new Span<Change>(ref change)) > 0;
    }

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        _timeline = new Timeline(Format);
        var filler = new GapFiller(Format, longestSpan: _timeline.Hop + _timeline.LongestGap);
        Clicks? clicks = Searches ? new Clicks(Format, _timeline.Hop) : null;
        _channels = new ChannelRepair[Format.Channels];
        foreach (ref ChannelRepair channel in _channels.AsSpan())
        {
            channel = new ChannelRepair(Format, _timeline, filler, clicks);
        }

        (_changes, _runs) = (new(QueueFrames * Format.Channels), new Change[Format.Channels]);
        return _timeline.Latency;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        foreach (ChannelRepair channel in _channels)
        {
            channel.Reset();
        }

        Array.Clear(_runs);
        _hops = new HopCounter(_timeline.Hop);
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        long frame = Position;
        for (int i = 0; i < samples.Length; frame++)
        {
            bool isOutside = frame < 0 || frame >= SourceLength;
            for (int channel = 0; channel < _channels.Length; channel++)
            {
                Damage kind = _channels[channel].Exchange(_hops.Filled, ref samples[i++], isOutside);
                Note(channel, frame - Latency, kind == Damage.Outside ? Damage.None : kind);
            }

            if (_hops.Advance(1))
            {
                foreach (ChannelRepair channel in _channels)
                {
                    channel.Advance();
                }
            }
        }
    }

    private void Note(int channel, long frame, Damage kind)
    {
        ref Change run = ref _runs[channel];
        if (kind != run.Kind)
        {
            Report(run with { Frames = frame - run.Start });
            run = new Change(frame, 0, channel, kind);
        }

        if (frame == SourceLength - 1)
        {
            Report(run with { Frames = SourceLength - run.Start });
            run = default;
        }
    }

    private void Report(Change change)
    {
        if (change.Kind != Damage.None)
        {
            _changes.TryWrite([change]);
        }
    }
}
