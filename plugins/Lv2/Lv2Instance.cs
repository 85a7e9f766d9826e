using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Lv2.Lv2Plugin;

namespace PadRealtime.Plugins.Lv2;

/// <summary>
/// An instance in an LV2 host. Its state is one property, a chunk. A host that cannot map URIs gets everything but
/// state and MIDI.
/// </summary>
internal sealed unsafe class Lv2Instance : PortedInstance
{
    private const uint PlainAndPortable = 0x3;

    private readonly uint _key, _chunk, _sequence, _midi;

    public Lv2Instance(Instance instance, double rate, Feature** features)
        : base(instance, PortsOf(instance.Plugin, instance.Settings.Controls), rate)
    {
        for (; features != null && *features != null; features++)
        {
            if (Native.Is((*features)->Uri, "http://lv2plug.in/ns/ext/urid#map"u8))
            {
                var urids = (UridMap*)(*features)->Data;
                _key = urids->Of("urn:padrealtime:state"u8);
                _chunk = urids->Of("http://lv2plug.in/ns/ext/atom#Chunk"u8);
                _sequence = urids->Of("http://lv2plug.in/ns/ext/atom#Sequence"u8);
                _midi = urids->Of("http://lv2plug.in/ns/ext/midi#MidiEvent"u8);
            }
        }
    }

    public Status Save(nint function, nint host)
    {
        var store = (delegate* unmanaged<nint, uint, byte*, nuint, uint, uint, Status>)function;
        byte[] state = Instance.Save();
        fixed (byte* bytes = state)
        {
            return _key == 0
                ? Status.NoFeature
                : store(host, _key, bytes, (nuint)state.Length, _chunk, PlainAndPortable);
        }
    }

    public Status Restore(nint function, nint host)
    {
        var retrieve = (delegate* unmanaged<nint, uint, nuint*, uint*, uint*, byte*>)function;
        nuint size = 0;
        uint type = 0, flags = 0;
        byte* bytes = _key == 0 ? null : retrieve(host, _key, &size, &type, &flags);
        if (_key == 0 || (bytes != null && type != _chunk))
        {
            return _key == 0 ? Status.NoFeature : Status.BadType;
        }

        // A host resets a plugin by restoring an empty state.
        if (bytes == null)
        {
            Instance.Clear();
        }
        else
        {
            Instance.Load(new ReadOnlySpan<byte>(bytes, checked((int)size)), hostSetsPorts: true);
        }

        ForgetPorts();
        return Status.Success;
    }

    protected override void SendMidi(ReadOnlySpan<MidiEvent> events, void* port)
    {
        // The host gives the room after the header as the size of the empty port.
        var header = (Atom*)port;
        if (header == null || header->Size < sizeof(ulong))
        {
            return;
        }

        int count = _midi == 0 ? 0 : Math.Min(events.Length, (int)((header->Size - sizeof(ulong)) / sizeof(Event)));
        *header = new Atom { Size = (uint)(sizeof(ulong) + (count * sizeof(Event))), Type = _sequence };

        // A unit of 0 means that times are in frames.
        *(ulong*)(header + 1) = 0;
        for (int i = 0; i < count; i++)
        {
            (int frame, (_, byte status, byte number, byte value)) = events[i];
            ((Event*)(header + 2))[i] = new Event
            {
                Frame = frame,
                Body = new Atom { Size = 3, Type = _midi },
                Status = status,
                Number = number,
                Value = value,
            };
        }
    }

    internal struct Feature
    {
        public byte* Uri;
        public void* Data;
    }

    private struct UridMap
    {
        public void* Handle;
        public delegate* unmanaged<void*, byte*, uint> Map;

        public readonly uint Of(ReadOnlySpan<byte> literal)
        {
            fixed (byte* uri = literal)
            {
                return Map(Handle, uri);
            }
        }
    }

    private struct Atom
    {
        public uint Size, Type;
    }

    /// <summary>Padded to 64 bits, as a sequence requires.</summary>
    private struct Event
    {
        public long Frame;
        public Atom Body;
        public byte Status, Number, Value;
    }
}
