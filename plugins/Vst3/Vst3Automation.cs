using PadRealtime.Plugins.Adapter;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>
/// Renders a VST3 block on the audio thread. Changes come as a queue of points for each parameter, which straight lines
/// join. The block is cut at each point, and on a grid of the stream's clock while a knob is moving.
/// </summary>
internal sealed unsafe class Vst3Automation(Instance instance)
{
    private const int GridFrames = 32;

    private readonly Cursor[] _cursors = new Cursor[instance.Settings.Controls.Length];
    private long _clock;

    public void Process(ProcessData* data)
    {
        var buffers = new Buffers(
            ChannelsOf(data->Inputs, data->InputCount, 0),
            ChannelsOf(data->Outputs, data->OutputCount, 0),
            ChannelsOf(data->Inputs, data->InputCount, 1));
        int done = 0, frames = data->SampleSize == Sample32 ? Math.Max(0, data->Frames) : 0;
        Open(data->InChanges);
        do
        {
            int stop = Math.Min(frames, MoveTo(frames == 0 ? int.MaxValue : done));
            instance.Process(buffers, done, stop - done);
            done = stop;
        }
        while (done < frames);

        // Points past the block's end still count.
        MoveTo(int.MaxValue);
        _clock += frames;
        Vst3Outputs.SendMidi(instance, data->OutEvents);
        if (buffers.Outputs != null && frames > 0)
        {
            data->Outputs->SilenceFlags = 0;
            Vst3Outputs.SendMeters(instance, data->OutChanges, frames - 1);
        }
    }

    private float** ChannelsOf(BusBuffers* buses, int count, int bus) =>
        count > bus && buses != null && buses[bus].Channels >= instance.Plugin.Channels ? buses[bus].Data : null;

    private void Open(ParameterChanges** changes)
    {
        for (int n = 0, count = changes == null ? 0 : (*changes)->Count(changes); n < count; n++)
        {
            ValueQueue** queue = (*changes)->Get(changes, n);
            if (queue != null && instance.Settings.IndexOf((*queue)->Id(queue)) is var index and >= 0)
            {
                // The first line starts from where the knob was at the last block's last frame.
                double position = instance.Settings.Controls[index].ToPosition(instance.Settings[index]);
                _cursors[index] = new Cursor { Queue = queue, To = (-1, position) };
                _cursors[index].Advance();
            }
        }
    }

    /// <summary>Sets every knob for a frame, and returns the next frame at which one moves.</summary>
    private int MoveTo(int frame)
    {
        int next = int.MaxValue, pastGrid = (int)((_clock + frame) % GridFrames);
        for (int index = 0; index < _cursors.Length; index++)
        {
            ref Cursor cursor = ref _cursors[index];
            Control control = instance.Settings.Controls[index];
            for (; cursor.Queue != null && cursor.To.Time <= frame; cursor.Advance())
            {
                instance.Settings[index] = control.FromPosition(cursor.To.Position);
            }

            if (cursor.Queue == null)
            {
                continue;
            }

            next = Math.Min(next, cursor.To.Time);
            if (control.Declaration is { IsLive: true, IsInteger: false } && cursor.IsMoving)
            {
                next = Math.Min(next, frame + GridFrames - pastGrid);
                if (pastGrid == 0)
                {
                    instance.Settings[index] = control.FromPosition(cursor.At(frame));
                }
            }
        }

        return next;
    }

    /// <summary>The line to a queue's next point. The queue is null once it has run out.</summary>
    private struct Cursor
    {
        public ValueQueue** Queue;
        public (int Time, double Position) To;
        private (int Time, double Position) _from;
        private int _next;

        public readonly bool IsMoving => _from.Position != To.Position;

        public readonly double At(int frame) =>
            double.Lerp(_from.Position, To.Position, (double)(frame - _from.Time) / (To.Time - _from.Time));

        public void Advance()
        {
            (int time, double position) = (0, 0);
            bool hasPoint = _next < (*Queue)->Count(Queue) && (*Queue)->Get(Queue, _next++, &time, &position) == Ok;
            Queue = hasPoint ? Queue : null;
            (_from, To) = (To, (time, position));
        }
    }
}
