namespace PadRealtime.Engine;

/// <summary>A MIDI 1.0 channel message, at a time in seconds.</summary>
/// <param name="Time">On the source's clock.</param>
/// <param name="Status">Its kind, and its channel from 0.</param>
/// <param name="Number">The note or the controller.</param>
/// <param name="Value">The velocity, or the controller's value.</param>
public readonly record struct MidiMessage(double Time, byte Status, byte Number, byte Value)
{
    /// <summary>The kinds of message, for the upper half of <see cref="Status"/>.</summary>
    public const byte NoteOff = 0x80, NoteOn = 0x90, ControlChange = 0xB0;
}
