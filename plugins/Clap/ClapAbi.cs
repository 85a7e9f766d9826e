namespace PadRealtime.Plugins.Clap;

/// <summary>The structures of CLAP 1.2 that are used, from its headers. C's bool is one byte.</summary>
internal static unsafe class ClapAbi
{
    public const int NameSize = 256, PathSize = 1024;
    public const ushort CoreEventSpace = 0, ParamValueType = 5, MidiType = 10;
    public const int ProcessError = 0, ProcessContinue = 1;
    public const int RenderOffline = 1;
    public const uint MainPort = 1, MidiDialect = 1 << 1;
    public const uint RescanValues = 1;

    [Flags]
    public enum ParamTraits : uint
    {
        None = 0,
        Stepped = 1 << 0,
        ReadOnly = 1 << 3,
        Bypass = 1 << 4,
        Automatable = 1 << 5,
        Enumerated = 1 << 16,
    }

    public struct Descriptor
    {
        public uint Major, Minor, Revision;
        public byte* Id, Name, Vendor, Url, ManualUrl, SupportUrl, Version, Description;
        public byte** Features;
    }

    public struct Factory
    {
        public delegate* unmanaged<nint, uint> Count;
        public delegate* unmanaged<nint, uint, Descriptor*> Describe;
        public delegate* unmanaged<nint, nint, nint, nint> Create;
    }

    public struct Host
    {
        public uint Major, Minor, Revision;
        public void* Data, Name, Vendor, Url, Version;
        public delegate* unmanaged<Host*, byte*, void*> GetExtension;
        public delegate* unmanaged<Host*, void> RequestRestart, RequestProcess, RequestCallback;
    }

    public struct HostLatency
    {
        public delegate* unmanaged<Host*, void> Changed;
    }

    public struct HostParams
    {
        public delegate* unmanaged<Host*, uint, void> Rescan;
    }

    public struct PluginTable
    {
        public Descriptor* Descriptor;
        public nint Data;
        public delegate* unmanaged<nint, byte> Init;
        public delegate* unmanaged<nint, void> Destroy;
        public delegate* unmanaged<nint, double, uint, uint, byte> Activate;
        public delegate* unmanaged<nint, void> Deactivate;
        public delegate* unmanaged<nint, byte> StartProcessing;
        public delegate* unmanaged<nint, void> StopProcessing, Reset;
        public delegate* unmanaged<nint, nint, int> Process;
        public delegate* unmanaged<nint, byte*, void*> GetExtension;
        public delegate* unmanaged<nint, void> OnMainThread;
    }

    public struct ProcessData
    {
        public long SteadyTime;
        public uint Frames;
        public void* Transport;
        public AudioBuffer* Inputs, Outputs;
        public uint InputCount, OutputCount;
        public InputEvents* InEvents;
        public OutputEvents* OutEvents;
    }

    public struct AudioBuffer
    {
        public float** Data32;
        public double** Data64;
        public uint Channels, Latency;
        public ulong ConstantMask;
    }

    public struct InputEvents
    {
        public void* Context;
        public delegate* unmanaged<InputEvents*, uint> Size;
        public delegate* unmanaged<InputEvents*, uint, ParamValueEvent*> Get;
    }

    public struct OutputEvents
    {
        public void* Context;
        public delegate* unmanaged<OutputEvents*, void*, byte> TryPush;
    }

    /// <summary>The first five fields are the header of every event.</summary>
    public struct ParamValueEvent
    {
        public uint Size, Time;
        public ushort Space, Type;
        public uint Flags;
        public uint Id;
        public void* Cookie;
        public int Note;
        public short Port, Channel, Key;
        public double Value;
    }

    public struct MidiBytesEvent
    {
        public uint Size, Time;
        public ushort Space, Type;
        public uint Flags;
        public ushort Port;
        public byte Status, Number, Value;
    }

    public struct NotePortInfo
    {
        public uint Id, Dialects, PreferredDialect;
        public fixed byte Name[NameSize];
    }

    public struct ParamInfo
    {
        public uint Id;
        public ParamTraits Traits;
        public void* Cookie;
        public fixed byte Name[NameSize];
        public fixed byte Module[PathSize];
        public double Minimum, Maximum, Default;
    }

    public struct AudioPortInfo
    {
        public uint Id;
        public fixed byte Name[NameSize];
        public uint Flags, Channels;
        public byte* Type;
        public uint InPlacePair;
    }

    /// <summary>Input and output streams have the same shape.</summary>
    public struct ByteStream
    {
        public void* Context;
        public delegate* unmanaged<ByteStream*, byte*, ulong, long> Transfer;
    }
}
