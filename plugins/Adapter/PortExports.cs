using PadRealtime.Plugins.Interop;

namespace PadRealtime.Plugins.Adapter;

/// <summary>The calls that LADSPA and LV2 have in common. A handle holds a <see cref="PortedInstance"/>.</summary>
internal static unsafe class PortExports
{
    public static void Connect(nint handle, nuint port, nint data)
    {
        static void Work((nint Handle, nuint Port, nint Data) call) =>
            Native.Held<PortedInstance>(call.Handle).Connect(call.Port, (float*)call.Data);
        Guard.TryQuietly((handle, port, data), &Work);
    }

    public static void Run(nint handle, nuint frames)
    {
        static void Work((nint Handle, nuint Frames) call) => Native.Held<PortedInstance>(call.Handle).Run(call.Frames);
        Guard.TryQuietly((handle, frames), &Work);
    }

    [UnmanagedCallersOnly]
    public static void Activate(nint handle) =>
        Guard.Run(handle, static handle => Native.Held<PortedInstance>(handle).Activate());

    [UnmanagedCallersOnly]
    public static void Cleanup(nint handle) => Guard.Run(handle, static handle =>
    {
        Native.Held<PortedInstance>(handle).Instance.Deactivate();
        Native.Release(handle);
    });
}
