using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;

namespace PadRealtime.Plugins.Ladspa;

/// <summary>LADSPA 1.1, from <c>ladspa.h</c>. Its counts are C's unsigned long, which is 32 bits on Windows.</summary>
internal static unsafe class LadspaPlugin
{
    private const int Input = 0x1, Output = 0x2, ControlPort = 0x4, AudioPort = 0x8;

    /// <summary>A port's range is fixed for the process, so the folder is looked at once.</summary>
    private static readonly TextureFolder Shelf = new(TextureFolder.UserFolder);

    private static readonly Descriptor* Descriptors = Native.Copy<Descriptor>([.. Suite.Plugins.Select(Declare)]);

    public static string LabelOf(Plugin plugin) => $"pad_{plugin.Id}";

    /// <summary>Hosts assume that it is under 2^24. These are not from the registry; choose plugins by label.</summary>
    public static uint UniqueIdOf(Plugin plugin) => 0x500000 + (Checksum.Of(plugin.Id) >> 12);

    public static string NameOf(Port port) =>
        port.Control.Declaration is { Unit.Length: > 0 } declared
            ? $"{declared.Name} ({declared.Unit})"
            : port.Control.Declaration.Name;

    public static void* Describe(nuint index) => index < (nuint)Suite.Plugins.Length ? Descriptors + index : null;

    private static Descriptor Declare(Plugin plugin)
    {
        Port[] ports = Port.List(plugin, plugin.Controls(Shelf));
        if (Path.GetFileName(Environment.ProcessPath) == "pulseaudio")
        {
            // It refuses a command that does not give exactly one value for each control, so new ones would break
            // scripts.
            ports = ports[..(1 + Array.FindIndex(ports, port => port.Control.IsBypass))];
        }

        return new Descriptor
        {
            UniqueId = new CULong(UniqueIdOf(plugin)),
            Label = Native.Text(LabelOf(plugin)),
            Name = Native.Text(plugin.Name),
            Maker = Native.Text(Suite.Vendor),
            Copyright = Native.Text("MIT"),
            PortCount = new CULong((uint)ports.Length),
            PortKinds = Native.Copy<int>(
                [.. ports.Select(port => (port.IsOutput ? Output : Input) | (port.IsAudio ? AudioPort : ControlPort))]),
            PortNames = Native.Texts(ports.Select(NameOf)),
            PortRanges = Native.Copy<LadspaRange>(
                [.. ports.Select(port => port.IsAudio ? default : LadspaRange.Of(port.Control))]),
            Plugin = Native.Hold(plugin),
            Instantiate = &Instantiate,
            ConnectPort = &ConnectPort,
            Activate = &PortExports.Activate,
            Run = &Run,
            Cleanup = &PortExports.Cleanup,
        };
    }

    [UnmanagedCallersOnly]
    private static nint Instantiate(Descriptor* descriptor, CULong rate) =>
        Guard.Call((handle: descriptor->Plugin, rate: rate.Value), 0, static call =>
        {
            var instance = new Instance(Native.Held<Plugin>(call.handle), Shelf);
            Port[] ports = Port.List(instance.Plugin, instance.Settings.Controls);
            return Native.Hold(new PortedInstance(instance, ports, call.rate));
        });

    [UnmanagedCallersOnly]
    private static void ConnectPort(nint handle, CULong port, nint data) =>
        PortExports.Connect(handle, port.Value, data);

    [UnmanagedCallersOnly]
    private static void Run(nint handle, CULong frames) => PortExports.Run(handle, frames.Value);

    internal struct Descriptor
    {
        public CULong UniqueId;
        public byte* Label;
        public int Properties;
        public byte* Name, Maker, Copyright;
        public CULong PortCount;
        public int* PortKinds;
        public byte** PortNames;
        public LadspaRange* PortRanges;
        public nint Plugin;
        public delegate* unmanaged<Descriptor*, CULong, nint> Instantiate;
        public delegate* unmanaged<nint, CULong, nint, void> ConnectPort;
        public delegate* unmanaged<nint, void> Activate;
        public delegate* unmanaged<nint, CULong, void> Run;
        public void* RunAdding, SetRunAddingGain, Deactivate;
        public delegate* unmanaged<nint, void> Cleanup;
    }
}
