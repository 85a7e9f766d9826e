using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A MIDI message at a frame of the host's block.</summary>
internal readonly record struct MidiEvent(int Frame, MidiMessage Message);

/// <summary>
/// Plays a plugin's input as MIDI. Each message is held back to the plugin's latency, so that it is in time with the
/// sound that leaves, and goes on a millisecond grid, which no block size can move.
/// </summary>
internal sealed class MidiFollower : Processor
{
    /// <summary>Enough for a block of 15 s.</summary>
    private const int MostEvents = 4096;

    private readonly EnvelopeTracker _tracker =
        new() { Lag = { Value = 10 }, Peaks = { Value = 1 }, KeepOnsets = true };

    private readonly MidiMapper _mapper = new();
    private readonly Parameter _floor =
        Parameter.Live("midi-floor", "MIDI floor", "dB", (-100, -6), -60, "The level that gives MIDI's lowest value.");

    private readonly MidiEvent[] _events = new MidiEvent[MostEvents];
    private Onset? _onset;
    private EnvelopePoint? _row;
    private int _count;

    public MidiFollower()
        : base("midi", "Plays onsets as notes and the envelope as a controller.")
    {
        Own = [_mapper.Channel, _mapper.Note, _mapper.Controller, _floor, _tracker.Sensitivity, _tracker.LeastGap];
        Parameters = [.. Own, _tracker.Timescale];
        _mapper.Send = message =>
        {
            if (_count < MostEvents)
            {
                _events[_count++] = new MidiEvent(Math.Max(0, Frame - 1), message);
            }
        };
    }

    /// <summary>The parameters that it does not share with the plugin's processor.</summary>
    public Parameter[] Own { get; }

    /// <summary>The plugin's latency, in frames.</summary>
    public int Delay { get; set; }

    /// <summary>The frames of the host's block that have been processed.</summary>
    private int Frame { get; set; }

    /// <summary>The events since this was last called, in order.</summary>
    public ReadOnlySpan<MidiEvent> Take()
    {
        (int count, _count, Frame) = (_count, 0, 0);
        return _events.AsSpan(0, count);
    }

    protected override int OnPrepare()
    {
        _tracker.Prepare(Format, upstreamLatency: 0);
        return 0;
    }

    protected override void OnReset()
    {
        _mapper.EndNotesBy(double.PositiveInfinity);
        _tracker.Reset();
        do
        {
            (_onset, _row) = (null, null);
            Fetch();
        }
        while (_onset is not null || _row is not null);
    }

    protected override void OnProcess(Span<float> samples)
    {
        for (long position = Position, hop = Format.FramesIn(1); !samples.IsEmpty;)
        {
            int frames = (int)Math.Min(samples.Length / Format.Channels, hop - (position % hop));
            _tracker.Process(samples[..(frames * Format.Channels)]);
            samples = samples[(frames * Format.Channels)..];
            (position, Frame) = (position + frames, Frame + frames);
            if (position % hop == 0)
            {
                SendUpTo((position - Delay + (hop / 2.0)) / Format.SampleRate);
            }
        }
    }

    private void SendUpTo(double time)
    {
        _mapper.Range = new DecibelRange(_floor.Value, 0);
        Fetch();
        if (_onset is { } onset && onset.Time <= time)
        {
            // Its note lasts from now, however late that is.
            _mapper.Add(onset with { Time = time });
            _onset = null;
        }

        if (_row is { } row && row.Time <= time)
        {
            _mapper.Add([row]);
            _row = null;
        }

        _mapper.EndNotesBy(time);
    }

    private void Fetch()
    {
        EnvelopePoint point = default;
        _onset ??= _tracker.TryReadOnset(out Onset onset) ? onset : null;
        _row ??= _tracker.TryReadRow(new Span<EnvelopePoint>(ref point)) ? point : null;
    }
}
