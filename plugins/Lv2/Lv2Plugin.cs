using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;

namespace PadRealtime.Plugins.Lv2;

/// <summary>LV2, from <c>lv2.h</c>, <c>urid.h</c> and <c>state.h</c>.</summary>
internal static unsafe class Lv2Plugin
{
    private static readonly Descriptor* Descriptors = Native.Copy<Descriptor>([.. Suite.Plugins.Select(Declare)]);

    private static readonly StateInterface* State =
        Native.Copy(new StateInterface { Save = &Save, Restore = &Restore });

    internal enum Status
    {
        Success,
        Failed,
        BadType,
        NoFeature = 4,
    }

    public static string UriOf(Plugin plugin) => $"urn:padrealtime:{plugin.Id}";

    /// <summary>LV2 has its own form of bypass, and a port that tells of offline rendering.</summary>
    public static Port[] PortsOf(Plugin plugin, Control[] controls)
    {
        Port[] ports = Port.List(plugin, controls, hasEvents: true);
        int bypass = Array.FindIndex(ports, port => port.Control.IsBypass);
        var enabled = new Parameter("enabled", "Enabled", "", 0, 1, 1) { Description = "Off is bypass, in time." };
        var freeWheeling = new Parameter("free-wheeling", "Free-wheeling", "", 0, 1, 0)
        {
            Description = "On while rendering offline, which makes freezes and changes of texture repeatable.",
        };
        return
        [
            .. ports[..bypass],
            new(PortRole.Enabled, ports[bypass].Index, new Control(enabled)),
            new(PortRole.FreeWheeling, 0, new Control(freeWheeling)),
            .. ports[(bypass + 1)..],
        ];
    }

    public static void* Describe(nuint index) => index < (nuint)Suite.Plugins.Length ? Descriptors + index : null;

    private static Descriptor Declare(Plugin plugin) => new()
    {
        Uri = Native.Text(UriOf(plugin)),
        Instantiate = &Instantiate,
        ConnectPort = &ConnectPort,
        Activate = &PortExports.Activate,
        Run = &Run,
        Cleanup = &PortExports.Cleanup,
        ExtensionData = &ExtensionData,
    };

    [UnmanagedCallersOnly]
    private static nint Instantiate(Descriptor* descriptor, double rate, nint bundle, nint features) =>
        Guard.Call((index: descriptor - Descriptors, rate, bundle, features), 0, static call =>
        {
            var folder = new TextureFolder(Path.Combine(Native.Read((byte*)call.bundle), Turtle.TextureCopies));
            var instance = new Instance(Suite.Plugins[call.index], folder);
            return Native.Hold(new Lv2Instance(instance, call.rate, (Lv2Instance.Feature**)call.features));
        });

    [UnmanagedCallersOnly]
    private static void ConnectPort(nint handle, uint port, nint data) => PortExports.Connect(handle, port, data);

    [UnmanagedCallersOnly]
    private static void Run(nint handle, uint frames) => PortExports.Run(handle, frames);

    [UnmanagedCallersOnly]
    private static void* ExtensionData(byte* uri) =>
        Native.Is(uri, "http://lv2plug.in/ns/ext/state#interface"u8) ? State : null;

    [UnmanagedCallersOnly]
    private static Status Save(nint handle, nint store, nint host, uint flags, nint features) => Guard.Call(
        (handle, store, host),
        Status.Failed,
        static call => Native.Held<Lv2Instance>(call.handle).Save(call.store, call.host));

    [UnmanagedCallersOnly]
    private static Status Restore(nint handle, nint retrieve, nint host, uint flags, nint features) => Guard.Call(
        (handle, retrieve, host),
        Status.Failed,
        static call => Native.Held<Lv2Instance>(call.handle).Restore(call.retrieve, call.host));

    private struct Descriptor
    {
        public byte* Uri;
        public delegate* unmanaged<Descriptor*, double, nint, nint, nint> Instantiate;
        public delegate* unmanaged<nint, uint, nint, void> ConnectPort;
        public delegate* unmanaged<nint, void> Activate;
        public delegate* unmanaged<nint, uint, void> Run;
        public void* Deactivate;
        public delegate* unmanaged<nint, void> Cleanup;
        public delegate* unmanaged<byte*, void*> ExtensionData;
    }

    private struct StateInterface
    {
        public delegate* unmanaged<nint, nint, nint, uint, nint, Status> Save, Restore;
    }
}
