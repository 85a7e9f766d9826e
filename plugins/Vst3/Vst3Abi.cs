namespace PadRealtime.Plugins.Vst3;

/// <summary>
/// The parts of VST 3.7 that are used, from its interface headers. An object is a pointer to a table of functions, of
/// which the first three are FUnknown's.
/// </summary>
internal static unsafe class Vst3Abi
{
    public const int Ok = 0, False = 1;
    public const int Audio = 0, Events = 1, Input = 0, Auxiliary = 1, Sample32 = 0, Offline = 2;
    public const ushort NoteOnType = 0, NoteOffType = 1, ControllerType = 65535;
    public const int TextSize = 128;
    public const int ValuesChanged = 1 << 2, LatencyChanged = 1 << 3;
    public const ulong Mono = 1 << 19, Stereo = 0x3;

    public static readonly Guid Unknown = new("00000000-0000-0000-C000-000000000046");
    public static readonly Guid PluginBase = new("22888DDB-156E-45AE-8358-B34808190625");
    public static readonly Guid Factory = new("7A4D811C-5211-4A1F-AED9-D2EE0B43BF9F");
    public static readonly Guid Factory2 = new("0007B650-F24B-4C0B-A464-EDB9F00B2ABB");
    public static readonly Guid Component = new("E831FF31-F2D5-4301-928E-BBEE25697802");
    public static readonly Guid AudioProcessor = new("42043F99-B7DA-453C-A569-E79D9AAEC33D");
    public static readonly Guid ContextRequirements = new("2A654303-EF76-4E3D-95B5-FE83730EF6D0");
    public static readonly Guid EditController = new("DCD7BBE3-7742-448D-A874-AACC979C759E");

    [Flags]
    public enum ParameterTraits
    {
        None = 0,
        CanAutomate = 1 << 0,
        ReadOnly = 1 << 1,
        List = 1 << 3,
        Bypass = 1 << 16,
    }

    // Windows uses COM's result codes, and COM's byte order in identifiers.
    public static int NoInterface => OperatingSystem.IsWindows() ? unchecked((int)0x80004002) : -1;

    public static int InvalidArgument => OperatingSystem.IsWindows() ? unchecked((int)0x80070057) : 2;

    public static int NotImplemented => OperatingSystem.IsWindows() ? unchecked((int)0x80004001) : 3;

    public static Guid ReadId(nint bytes) =>
        new(new ReadOnlySpan<byte>((void*)bytes, 16), !OperatingSystem.IsWindows());

    public static void WriteId(Guid id, byte* bytes) =>
        id.TryWriteBytes(new Span<byte>(bytes, 16), !OperatingSystem.IsWindows(), out _);

    public struct FactoryInfo
    {
        public fixed byte Vendor[64], Url[256], Email[128];
        public int Flags;
    }

    public struct ClassInfo
    {
        public fixed byte Id[16];
        public int Cardinality;
        public fixed byte Category[32], Name[64];
    }

    public struct ClassInfo2
    {
        public ClassInfo Basic;
        public uint Flags;
        public fixed byte Subcategories[128], Vendor[64], Version[64], SdkVersion[64];
    }

    public struct BusInfo
    {
        public int MediaType, Direction, Channels;
        public fixed char Name[TextSize];
        public int Type;
        public uint Flags;
    }

    public struct ParameterInfo
    {
        public uint Id;
        public fixed char Title[TextSize], ShortTitle[TextSize], Units[TextSize];
        public int Steps;
        public double Default;
        public int Unit;
        public ParameterTraits Traits;
    }

    public struct ProcessSetup
    {
        public int Mode, SampleSize, MostFrames;
        public double SampleRate;
    }

    public struct BusBuffers
    {
        public int Channels;
        public ulong SilenceFlags;
        public float** Data;
    }

    public struct ProcessData
    {
        public int Mode, SampleSize, Frames, InputCount, OutputCount;
        public BusBuffers* Inputs, Outputs;
        public ParameterChanges** InChanges, OutChanges;
        public EventList** InEvents, OutEvents;
    }

    /// <summary>A header, and then a union of a note's start, its end and a MIDI controller.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 48)]
    public struct Event
    {
        [FieldOffset(4)]
        public int Frame;

        [FieldOffset(18)]
        public ushort Type;

        [FieldOffset(24)]
        public NoteOn On;

        [FieldOffset(24)]
        public NoteOff Off;

        [FieldOffset(24)]
        public Controller Control;
    }

    public record struct NoteOn(short Channel, short Pitch, float Tuning, float Velocity, int Length, int Id);

    public record struct NoteOff(short Channel, short Pitch, float Velocity, int Id);

    public record struct Controller(byte Number, byte Channel, byte Value);

    public struct EventList
    {
        public UnknownTable Unknown;
        public void* Count, Get;
        public delegate* unmanaged<EventList**, Event*, int> Add;
    }

    public struct UnknownTable
    {
        public void* QueryInterface;
        public delegate* unmanaged<void*, uint> AddRef, Release;
    }

    public struct ByteStream
    {
        public UnknownTable Unknown;
        public delegate* unmanaged<ByteStream**, byte*, int, int*, int> Read, Write;
    }

    public struct ParameterChanges
    {
        public UnknownTable Unknown;
        public delegate* unmanaged<ParameterChanges**, int> Count;
        public delegate* unmanaged<ParameterChanges**, int, ValueQueue**> Get;
        public delegate* unmanaged<ParameterChanges**, uint*, int*, ValueQueue**> Add;
    }

    public struct ValueQueue
    {
        public UnknownTable Unknown;
        public delegate* unmanaged<ValueQueue**, uint> Id;
        public delegate* unmanaged<ValueQueue**, int> Count;
        public delegate* unmanaged<ValueQueue**, int, int*, double*, int> Get;
        public delegate* unmanaged<ValueQueue**, int, double, int*, int> Add;
    }

    public struct ComponentHandler
    {
        public UnknownTable Unknown;
        public void* BeginEdit, PerformEdit, EndEdit;
        public delegate* unmanaged<ComponentHandler**, int, int> Restart;
    }
}
