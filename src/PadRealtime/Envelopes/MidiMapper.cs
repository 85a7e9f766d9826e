using PadRealtime.Engine;

namespace PadRealtime.Envelopes;

/// <summary>Turns a tracker's onsets into notes and its rows into controllers. It never allocates.</summary>
public sealed class MidiMapper
{
    /// <summary>The highest controller that is not a channel's mode, such as All Notes Off.</summary>
    public const int LastController = 119;

    private const double NoteSeconds = 0.05;

    /// <summary>For each note that is sounding, the message that will end it.</summary>
    private readonly MidiMessage?[] _endings = new MidiMessage?[128];

    private readonly MidiMessage[] _lastControls = new MidiMessage[LastController + 1];

    /// <summary>The MIDI channel, from 1.</summary>
    public Parameter Channel { get; } = Whole("midi-channel", "MIDI channel", (1, 16), 1, "The MIDI channel.");

    /// <summary>The note of an onset, or 0 for none. Unlinked channels count up from it.</summary>
    public Parameter Note { get; } = Whole("midi-note", "MIDI note", (0, 127), 36, "An onset's note; 0 sends none.");

    /// <summary>The controller of a row's first point, or 0 for none. The rest count up from it.</summary>
    public Parameter Controller { get; } = Whole(
        "midi-controller", "MIDI controller", (0, LastController), 14, "The envelope's controller; 0 sends none.");

    /// <summary>The levels that give the lowest and the highest value or velocity.</summary>
    public DecibelRange Range { get; set; } = new(-60, 0);

    /// <summary>Receives each message.</summary>
    public Action<MidiMessage> Send { get; set; } = _ => { };

    /// <summary>Starts a note, which <see cref="EndNotesBy"/> ends 50 ms later.</summary>
    public void Add(Onset onset)
    {
        int note = (int)Note.Value + onset.Channel;
        if (Note.Value == 0 || note >= _endings.Length)
        {
            return;
        }

        EndNotesBy(onset.Time);
        if (_endings[note] is { } ending)
        {
            Send(ending with { Time = onset.Time });
        }

        // A velocity of 0 would mean the end of a note.
        Send(Message(onset.Time, MidiMessage.NoteOn, note, Math.Max(1, ValueOf(onset.Level))));
        _endings[note] = Message(onset.Time + NoteSeconds, MidiMessage.NoteOff, note, 64);
    }

    /// <summary>Sends the controllers whose values have changed.</summary>
    public void Add(ReadOnlySpan<EnvelopePoint> row)
    {
        for (int i = 0, number = (int)Controller.Value; i < row.Length && number is > 0 and <= LastController; i++)
        {
            MidiMessage control = Message(0, MidiMessage.ControlChange, number, ValueOf(row[i].Envelope));
            if (control != _lastControls[number])
            {
                Send(control with { Time = row[i].Time });
            }

            _lastControls[number++] = control;
        }
    }

    /// <summary>Ends the notes that are over by a time in seconds; with infinity, all of them.</summary>
    public void EndNotesBy(double time)
    {
        foreach (ref MidiMessage? ending in _endings.AsSpan())
        {
            if (ending is { } due && due.Time <= time)
            {
                ending = null;
                Send(due);
            }
        }
    }

    private static Parameter Whole(string id, string name, (int Least, int Most) range, int usual, string text) =>
        new(id, name, "", range.Least, range.Most, usual) { Description = text, IsInteger = true, IsLive = true };

    private int ValueOf(float amplitude) => (int)MathF.Round(127 * Range.Map(amplitude));

    private MidiMessage Message(double time, byte kind, int number, int value) =>
        new(time, (byte)(kind + (int)Channel.Value - 1), (byte)number, (byte)value);
}
