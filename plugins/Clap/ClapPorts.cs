using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Clap.ClapAbi;

namespace PadRealtime.Plugins.Clap;

/// <summary>The functions of the audio-ports and note-ports extensions.</summary>
internal static unsafe class ClapPorts
{
    private const byte No = 0, Yes = 1;

    private static readonly byte* Mono = Native.Text("mono"), Stereo = Native.Text("stereo");

    public static nint* NewAudioTable() => Native.Copy(
        (nint)(delegate* unmanaged<nint, byte, uint>)&CountAudio,
        (nint)(delegate* unmanaged<nint, uint, byte, AudioPortInfo*, byte>)&DescribeAudio);

    public static nint* NewNoteTable() => Native.Copy(
        (nint)(delegate* unmanaged<nint, byte, uint>)&CountNotes,
        (nint)(delegate* unmanaged<nint, uint, byte, NotePortInfo*, byte>)&DescribeNotes);

    private static Plugin Self(nint plugin) => ClapExports.Self(plugin).Instance.Plugin;

    private static uint AudioPorts(nint plugin, byte isInput) => isInput != No && Self(plugin).IsKeyed ? 2u : 1;

    [UnmanagedCallersOnly]
    private static uint CountAudio(nint plugin, byte isInput) => AudioPorts(plugin, isInput);

    [UnmanagedCallersOnly]
    private static byte DescribeAudio(nint plugin, uint index, byte isInput, AudioPortInfo* port)
    {
        if (index >= AudioPorts(plugin, isInput))
        {
            return No;
        }

        int channels = Self(plugin).Channels;
        *port = new() { Id = index, Channels = (uint)channels, Type = channels == 1 ? Mono : Stereo };
        (port->Flags, port->InPlacePair) = index == 0 ? (MainPort, 0u) : (0u, uint.MaxValue);
        Native.Write(isInput == No ? "Output" : index == 0 ? "Input" : "Side chain", port->Name, NameSize);
        return Yes;
    }

    [UnmanagedCallersOnly]
    private static uint CountNotes(nint plugin, byte isInput) => isInput == No ? 1u : 0;

    [UnmanagedCallersOnly]
    private static byte DescribeNotes(nint plugin, uint index, byte isInput, NotePortInfo* port)
    {
        *port = new() { Dialects = MidiDialect, PreferredDialect = MidiDialect };
        Native.Write("MIDI", port->Name, NameSize);
        return index == 0 && isInput == No ? Yes : No;
    }
}
