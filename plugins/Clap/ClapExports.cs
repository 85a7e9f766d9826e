using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Clap.ClapAbi;

namespace PadRealtime.Plugins.Clap;

/// <summary>
/// The functions of <c>clap_plugin</c>, and of its latency, render, state and tail extensions.
/// </summary>
internal static unsafe class ClapExports
{
    private const byte No = 0, Yes = 1;

    private static readonly nint* AudioPorts = ClapPorts.NewAudioTable(), NotePorts = ClapPorts.NewNoteTable();
    private static readonly nint* Latency = Native.Copy((nint)(delegate* unmanaged<nint, uint>)&GetLatency);
    private static readonly nint* Tail = Native.Copy((nint)(delegate* unmanaged<nint, uint>)&GetTail);

    private static readonly nint* Render = Native.Copy(
        (nint)(delegate* unmanaged<nint, byte>)&NeedsRealTime, (nint)(delegate* unmanaged<nint, int, byte>)&SetRender);

    private static readonly nint* State = Native.Copy(
        (nint)(delegate* unmanaged<nint, nint, byte>)&Save, (nint)(delegate* unmanaged<nint, nint, byte>)&Load);

    private static readonly nint* Parameters = ClapParameters.NewTable();

    public static nint Wrap(ClapInstance instance, Descriptor* descriptor) => (nint)Native.Copy(new PluginTable
    {
        Descriptor = descriptor,
        Data = Native.Hold(instance),
        Init = &Agree,
        Destroy = &Destroy,
        Activate = &Activate,
        Deactivate = &Deactivate,
        StartProcessing = &Agree,
        StopProcessing = &Ignore,
        Reset = &Reset,
        Process = &Process,
        GetExtension = &GetExtension,
        OnMainThread = &OnMainThread,
    });

    public static ClapInstance Self(nint plugin) => Native.Held<ClapInstance>(((PluginTable*)plugin)->Data);

    [UnmanagedCallersOnly]
    private static byte Agree(nint plugin) => Yes;

    [UnmanagedCallersOnly]
    private static void Ignore(nint plugin)
    {
        // The format has no optional functions.
    }

    [UnmanagedCallersOnly]
    private static void OnMainThread(nint plugin) => Guard.Run(plugin, static plugin => Self(plugin).ShowValues());

    [UnmanagedCallersOnly]
    private static void Destroy(nint plugin) => Guard.Run(plugin, static plugin =>
    {
        Self(plugin).Instance.Deactivate();
        Native.Release(((PluginTable*)plugin)->Data);
        NativeMemory.Free((void*)plugin);
    });

    [UnmanagedCallersOnly]
    private static byte Activate(nint plugin, double rate, uint fewestFrames, uint mostFrames) =>
        Guard.Try((plugin, rate), static call => Self(call.plugin).Activate(call.rate)) ? Yes : No;

    [UnmanagedCallersOnly]
    private static void Deactivate(nint plugin) =>
        Guard.Run(plugin, static plugin => Self(plugin).Instance.Deactivate());

    [UnmanagedCallersOnly]
    private static void Reset(nint plugin)
    {
        static void Work(nint plugin) => Self(plugin).Instance.Reset();
        Guard.TryQuietly(plugin, &Work);
    }

    [UnmanagedCallersOnly]
    private static int Process(nint plugin, nint data)
    {
        static void Work((nint Plugin, nint Data) call) => Self(call.Plugin).Process((ProcessData*)call.Data);
        return Guard.TryQuietly((plugin, data), &Work) ? ProcessContinue : ProcessError;
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(nint plugin, byte* id) =>
        Native.Is(id, "clap.audio-ports"u8) ? AudioPorts
        : Native.Is(id, "clap.latency"u8) ? Latency
        : Native.Is(id, "clap.note-ports"u8) && Self(plugin).Instance.Plugin.IsKeyed ? NotePorts
        : Native.Is(id, "clap.params"u8) ? Parameters
        : Native.Is(id, "clap.render"u8) ? Render
        : Native.Is(id, "clap.state"u8) ? State
        : Native.Is(id, "clap.tail"u8) ? Tail
        : null;

    [UnmanagedCallersOnly]
    private static uint GetLatency(nint plugin) => (uint)Guard.Call(plugin, 0, static plugin => Self(plugin).Latency);

    /// <summary>The audio thread may ask. CLAP's endless tail is the library's.</summary>
    [UnmanagedCallersOnly]
    private static uint GetTail(nint plugin) => (uint)Self(plugin).Instance.Tail;

    [UnmanagedCallersOnly]
    private static byte NeedsRealTime(nint plugin) => No;

    [UnmanagedCallersOnly]
    private static byte SetRender(nint plugin, int mode) =>
        Guard.Try((plugin, mode), static call => Self(call.plugin).Instance.IsOffline = call.mode == RenderOffline)
            ? Yes
            : No;

    [UnmanagedCallersOnly]
    private static byte Save(nint plugin, nint stream) =>
        Guard.Call((plugin, stream), No, static call => Self(call.plugin).Save((ByteStream*)call.stream) ? Yes : No);

    [UnmanagedCallersOnly]
    private static byte Load(nint plugin, nint stream) =>
        Guard.Try((plugin, stream), static call => Self(call.plugin).Load((ByteStream*)call.stream)) ? Yes : No;
}
