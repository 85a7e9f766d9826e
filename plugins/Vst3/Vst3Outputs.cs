using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>What the audio thread sends to a VST3 host beside the sound.</summary>
internal static unsafe class Vst3Outputs
{
    public static void SendMidi(Instance instance, EventList** events)
    {
        foreach ((int frame, (_, byte status, byte number, byte value)) in instance.TakeMidi())
        {
            byte channel = (byte)(status & 0x0F);
            Event sent = (status & 0xF0) switch
            {
                MidiMessage.NoteOn => new() { Type = NoteOnType, On = new(channel, number, 0, value / 127f, 0, -1) },
                MidiMessage.NoteOff => new() { Type = NoteOffType, Off = new(channel, number, value / 127f, -1) },
                _ => new() { Type = ControllerType, Control = new(number, channel, value) },
            };
            sent.Frame = frame;
            _ = events != null && (*events)->Add(events, &sent) == Ok;
        }
    }

    public static void SendMeters(Instance instance, ParameterChanges** changes, int time)
    {
        for (int index = 0; index < instance.Plugin.Meters.Length; index++)
        {
            Control meter = instance.Plugin.Meters[index];
            Send(changes, meter.Number, time, meter.ToPosition(instance.Meter(index)));
        }
    }

    /// <summary>Returns whether the host took it.</summary>
    public static bool Send(ParameterChanges** changes, uint id, int time, double position)
    {
        int place = 0;
        return changes != null && (*changes)->Add(changes, &id, &place) is var queue and not null
            && (*queue)->Add(queue, time, position, &place) == Ok;
    }
}
