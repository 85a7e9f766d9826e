using System.Diagnostics;
using PadRealtime.Envelopes;
using PadRealtime.IO.Midi;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Sends a tracker's onsets and rows as MIDI, and sees that every note ends.</summary>
internal sealed class MidiTap : ITap, IRowObserver
{
    private readonly RowFeed _feed;
    private readonly MidiMapper _mapper;
    private readonly MidiOutput _output;
    private readonly bool _isPort;
    private readonly Lock _turn = new();
    private (double Time, long Timestamp) _lastOnset;

    public MidiTap(RowFeed feed, MidiMapper mapper, MidiOutput output, bool isPort) =>
        (_feed, _mapper, _output, _isPort, mapper.Send) = (feed, mapper, output, isPort, output.Send);

    public bool IsUrgent => _isPort;

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        lock (_turn)
        {
            _mapper.Add(row);
        }
    }

    public void Observe(Onset onset)
    {
        lock (_turn)
        {
            _mapper.Add(onset);
            _lastOnset = (onset.Time, Stopwatch.GetTimestamp());
        }
    }

    public void Drain()
    {
        _feed.Drain();
        lock (_turn)
        {
            // A file's notes carry their times, so only a port's need a clock.
            double since = _isPort ? Stopwatch.GetElapsedTime(_lastOnset.Timestamp).TotalSeconds : 0;
            _mapper.EndNotesBy(_lastOnset.Time + since);
        }
    }

    public void Complete()
    {
        lock (_turn)
        {
            _mapper.EndNotesBy(double.PositiveInfinity);
            _output.Complete();
        }
    }

    /// <summary>The feed disposes of its observers too.</summary>
    public void Dispose()
    {
        lock (_turn)
        {
            _output.Dispose();
        }
    }
}
