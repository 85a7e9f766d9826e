using NAudio.Midi;
using PadRealtime.IO.Files;
using MidiMessage = PadRealtime.Engine.MidiMessage;

namespace PadRealtime.IO.Midi;

/// <summary>One track at 120 beats a minute, which workstations assume, in ticks of about half a millisecond.</summary>
internal sealed class MidiFileOutput(OutputFile file) : MidiOutput
{
    private const int TicksPerBeat = 960, MicrosecondsPerBeat = 500_000;

    /// <summary>A track's length comes first, so its messages wait in memory.</summary>
    private const int MostMessages = 10_000_000;

    private readonly List<MidiMessage> _messages = [];

    public override void Send(MidiMessage message) => _messages.Add(_messages.Count < MostMessages
        ? message
        : throw new PadException($"{file.Name} is full, at {MostMessages:N0} messages; lower --rate or --bands"));

    public override void Complete()
    {
        var track = new MidiEventCollection(midiFileType: 0, TicksPerBeat);
        track.AddEvent(new TempoEvent(MicrosecondsPerBeat, 0), 0);
        long tick = 0;
        foreach (MidiMessage message in _messages.OrderBy(each => (each.Time, each.Status, each.Number)))
        {
            var each = MidiEvent.FromRawMessage(Pack(message));
            each.AbsoluteTime = tick = (long)Math.Round(message.Time * TicksPerBeat * 1e6 / MicrosecondsPerBeat);
            track.AddEvent(each, 0);
        }

        track.AddEvent(new MetaEvent(MetaEventType.EndTrack, 0, tick), 0);

        // The exporter seeks, which a pipe cannot.
        using var bytes = new MemoryStream();
        MidiFile.Export(bytes, track);
        file.Stream.Write(bytes.ToArray());
        file.Commit();
    }

    private protected override void Close() => file.Dispose();
}
