using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>
/// Renders a VST3 block on the audio thread. Changes come as a queue of points for each parameter; they are merged in
/// order of time, and the block is cut at each.
/// </summary>
internal sealed unsafe class Vst3Automation(Instance instance)
{
    private readonly Cursor[] _cursors = new Cursor[instance.Settings.Controls.Length];

    public void Process(ProcessData* data)
    {
        var buffers = new Buffers(
            ChannelsOf(data->Inputs, data->InputCount, 0),
            ChannelsOf(data->Outputs, data->OutputCount, 0),
            ChannelsOf(data->Inputs, data->InputCount, 1));
        int done = 0, frames = data->SampleSize == Sample32 ? Math.Max(0, data->Frames) : 0;
        Open(data->InChanges);
        while (Earliest() is var index and >= 0)
        {
            int time = Math.Clamp(_cursors[index].Time, done, frames);
            if (time > done)
            {
                instance.Process(buffers, done, time - done);
            }

            done = time;
            instance.Settings[index] = instance.Settings.Controls[index].FromPosition(_cursors[index].Position);
            _cursors[index].Advance();
        }

        instance.Process(buffers, done, frames - done);
        SendMidi(data->OutEvents);
        if (buffers.Outputs != null && frames > 0)
        {
            data->Outputs->SilenceFlags = 0;
            SendMeters(data->OutChanges, frames - 1);
        }
    }

    private float** ChannelsOf(BusBuffers* buses, int count, int bus) =>
        count > bus && buses != null && buses[bus].Channels >= instance.Plugin.Channels ? buses[bus].Data : null;

    private void SendMidi(EventList** events)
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

    private void Open(ParameterChanges** changes)
    {
        for (int n = 0, count = changes == null ? 0 : (*changes)->Count(changes); n < count; n++)
        {
            ValueQueue** queue = (*changes)->Get(changes, n);
            if (queue != null && instance.Settings.IndexOf((*queue)->Id(queue)) is var index and >= 0)
            {
                _cursors[index] = new Cursor { Queue = queue };
                _cursors[index].Advance();
            }
        }
    }

    /// <summary>The control whose next point comes first; -1 when none is left.</summary>
    private int Earliest()
    {
        int earliest = -1;
        for (int index = 0; index < _cursors.Length; index++)
        {
            if (_cursors[index].Queue != null && (earliest < 0 || _cursors[index].Time < _cursors[earliest].Time))
            {
                earliest = index;
            }
        }

        return earliest;
    }

    private void SendMeters(ParameterChanges** changes, int time)
    {
        for (int index = 0; index < instance.Plugin.Meters.Length && changes != null; index++)
        {
            Control meter = instance.Plugin.Meters[index];
            (uint id, int place) = (meter.Number, 0);
            if ((*changes)->Add(changes, &id, &place) is var queue and not null)
            {
                (*queue)->Add(queue, time, meter.ToPosition(instance.Meter(index)), &place);
            }
        }
    }

    /// <summary>The next point of a queue. The queue is null once it has run out.</summary>
    private struct Cursor
    {
        public ValueQueue** Queue;
        public int Time;
        public double Position;
        private int _next;

        public void Advance()
        {
            (int time, double position) = (0, 0);
            bool hasPoint = _next < (*Queue)->Count(Queue) && (*Queue)->Get(Queue, _next++, &time, &position) == Ok;
            Queue = hasPoint ? Queue : null;
            (Time, Position) = (time, position);
        }
    }
}
