using System.Runtime.InteropServices;

namespace PadRealtime.IO.Midi;

/// <summary>The parts of <c>alsa/seq.h</c> and <c>alsa/seq_event.h</c> that are used.</summary>
internal static unsafe partial class AlsaSequencer
{
    public const int OpenOutput = 1, SystemClient = 0;
    public const byte NoteOnType = 6, NoteOffType = 7, ControllerType = 10;
    public const byte Unknown = 253, Subscribers = 254, Direct = 253;

    /// <summary>A port's abilities, each with that of being subscribed to.</summary>
    public const uint Readable = (1 << 0) | (1 << 5), Writable = (1 << 1) | (1 << 6);

    public const uint GenericApplication = (1 << 1) | (1 << 20);

    private const string Library = "libasound.so.2";

    [LibraryImport(Library)]
    public static partial nint snd_strerror(int status);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_seq_open(out nint sequencer, string name, int streams, int mode);

    [LibraryImport(Library)]
    public static partial int snd_seq_close(nint sequencer);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_seq_set_client_name(nint sequencer, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_seq_create_simple_port(nint sequencer, string name, uint abilities, uint type);

    [LibraryImport(Library)]
    public static partial int snd_seq_connect_to(nint sequencer, int ownPort, int client, int port);

    [LibraryImport(Library)]
    public static partial int snd_seq_event_output_direct(nint sequencer, Event* sent);

    [LibraryImport(Library)]
    public static partial int snd_seq_query_next_client(nint sequencer, byte* client);

    [LibraryImport(Library)]
    public static partial int snd_seq_query_next_port(nint sequencer, byte* port);

    [LibraryImport(Library)]
    public static partial nuint snd_seq_client_info_sizeof();

    [LibraryImport(Library)]
    public static partial void snd_seq_client_info_set_client(byte* client, int number);

    [LibraryImport(Library)]
    public static partial int snd_seq_client_info_get_client(byte* client);

    [LibraryImport(Library)]
    public static partial nint snd_seq_client_info_get_name(byte* client);

    [LibraryImport(Library)]
    public static partial nuint snd_seq_port_info_sizeof();

    [LibraryImport(Library)]
    public static partial void snd_seq_port_info_set_client(byte* port, int number);

    [LibraryImport(Library)]
    public static partial void snd_seq_port_info_set_port(byte* port, int number);

    [LibraryImport(Library)]
    public static partial int snd_seq_port_info_get_port(byte* port);

    [LibraryImport(Library)]
    public static partial uint snd_seq_port_info_get_capability(byte* port);

    [LibraryImport(Library)]
    public static partial nint snd_seq_port_info_get_name(byte* port);

    [StructLayout(LayoutKind.Explicit, Size = 28)]
    public struct Event
    {
        [FieldOffset(0)]
        public byte Type;

        [FieldOffset(3)]
        public byte Queue;

        [FieldOffset(13)]
        public byte SourcePort;

        [FieldOffset(14)]
        public byte Client;

        [FieldOffset(15)]
        public byte Port;

        [FieldOffset(16)]
        public byte Channel;

        [FieldOffset(17)]
        public byte Note;

        [FieldOffset(18)]
        public byte Velocity;

        [FieldOffset(20)]
        public uint Controller;

        [FieldOffset(24)]
        public int Value;
    }
}
