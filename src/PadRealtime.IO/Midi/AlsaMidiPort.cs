using System.Runtime.InteropServices;
using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using static PadRealtime.IO.Midi.AlsaSequencer;

namespace PadRealtime.IO.Midi;

/// <summary>A port of ALSA's sequencer, which reaches hardware, other programs and PipeWire alike.</summary>
internal sealed unsafe class AlsaMidiPort : MidiOutput
{
    private readonly int _port;
    private nint _sequencer = Open();

    public AlsaMidiPort(string name)
    {
        try
        {
            Check(snd_seq_set_client_name(_sequencer, "pad"));
            _port = Check(snd_seq_create_simple_port(_sequencer, "out", Readable, GenericApplication));
            if (name != Virtual)
            {
                List<(string Name, int Client, int Port)> all = Destinations(_sequencer);
                (_, int client, int port) = all[Choose([.. all.Select(each => each.Name)], name)];
                Check(snd_seq_connect_to(_sequencer, _port, client, port));
            }
        }
        catch (PadException)
        {
            Close();
            throw;
        }
    }

    public static string[] Names()
    {
        try
        {
            using var own = new AlsaMidiPort(Virtual);
            return [.. Destinations(own._sequencer).Select(each => each.Name)];
        }
        catch (PadException)
        {
            return [];
        }
    }

    public override void Send(MidiMessage message)
    {
        var sent = new Event { Queue = Direct, SourcePort = (byte)_port, Client = Subscribers, Port = Unknown };
        (int kind, sent.Channel) = (message.Status & 0xF0, (byte)(message.Status & 0x0F));
        if (kind == MidiMessage.ControlChange)
        {
            (sent.Type, sent.Controller, sent.Value) = (ControllerType, message.Number, message.Value);
        }
        else
        {
            sent.Type = kind == MidiMessage.NoteOn ? NoteOnType : NoteOffType;
            (sent.Note, sent.Velocity) = (message.Number, message.Value);
        }

        Check(snd_seq_event_output_direct(_sequencer, &sent));
    }

    private protected override void Close()
    {
        if (_sequencer != 0)
        {
            _ = snd_seq_close(_sequencer);
            _sequencer = 0;
        }
    }

    private static nint Open()
    {
        try
        {
            NativeStderrMute.SilenceAlsaAndJack();
            int status = snd_seq_open(out nint sequencer, "default", OpenOutput, 0);
            return status >= 0 ? sequencer : throw new PadException(
                $"ALSA's MIDI sequencer cannot be opened: {Describe(status)}; is the snd-seq module loaded?");
        }
        catch (DllNotFoundException error)
        {
            throw new PadException("MIDI ports need ALSA's library: install libasound2", error);
        }
    }

    private static List<(string Name, int Client, int Port)> Destinations(nint sequencer)
    {
        List<(string, int, int)> all = [];
        fixed (byte* client = new byte[snd_seq_client_info_sizeof()], port = new byte[snd_seq_port_info_sizeof()])
        {
            for (snd_seq_client_info_set_client(client, -1); snd_seq_query_next_client(sequencer, client) >= 0;)
            {
                int number = snd_seq_client_info_get_client(client);
                snd_seq_port_info_set_client(port, number);
                for (snd_seq_port_info_set_port(port, -1); snd_seq_query_next_port(sequencer, port) >= 0;)
                {
                    if (number != SystemClient && (snd_seq_port_info_get_capability(port) & Writable) == Writable)
                    {
                        int place = snd_seq_port_info_get_port(port);
                        string owner = Text(snd_seq_client_info_get_name(client));
                        string name = Text(snd_seq_port_info_get_name(port));
                        all.Add(($"{owner}: {name} ({number}:{place})", number, place));
                    }
                }
            }
        }

        return all;
    }

    private static int Check(int status) => status >= 0 ? status : throw new PadException($"MIDI: {Describe(status)}");

    private static string Describe(int status) => Text(snd_strerror(status));

    private static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";
}
