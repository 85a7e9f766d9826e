using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;
using static PadRealtime.Plugins.Vst3.Vst3Object;

namespace PadRealtime.Plugins.Vst3;

/// <summary>IComponent: one audio bus each way, activation and state.</summary>
internal static unsafe class Vst3Component
{
    private const uint DefaultActive = 1;

    public static nint[] Functions =>
    [
        (nint)(delegate* unmanaged<nint, nint, int>)&Initialize,
        (nint)(delegate* unmanaged<nint, int>)&Terminate,
        (nint)(delegate* unmanaged<nint, nint, int>)&GetControllerClassId,
        (nint)(delegate* unmanaged<nint, int, int>)&SetIoMode,
        (nint)(delegate* unmanaged<nint, int, int, int>)&CountBuses,
        (nint)(delegate* unmanaged<nint, int, int, int, nint, int>)&DescribeBus,
        (nint)(delegate* unmanaged<nint, nint, nint, int>)&GetRouting,
        (nint)(delegate* unmanaged<nint, int, int, int, byte, int>)&ActivateBus,
        (nint)(delegate* unmanaged<nint, byte, int>)&SetActive,
        (nint)(delegate* unmanaged<nint, nint, int>)&SetState,
        (nint)(delegate* unmanaged<nint, nint, int>)&GetState,
    ];

    /// <summary>The component is its own controller.</summary>
    [UnmanagedCallersOnly]
    private static int GetControllerClassId(nint self, nint id) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int SetIoMode(nint self, int mode) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int CountBuses(nint self, int media, int direction) => media == Audio ? 1 : 0;

    [UnmanagedCallersOnly]
    private static int DescribeBus(nint self, int media, int direction, int index, nint info) =>
        media == Audio && index == 0 && Guard.Try((self, direction, info), static call =>
        {
            var bus = (BusInfo*)call.info;
            int channels = Self(call.self).Instance.Plugin.Channels;
            *bus = new BusInfo { Direction = call.direction, Channels = channels, Flags = DefaultActive };
            Native.Write(call.direction == Input ? "Input" : "Output", bus->Name, TextSize);
        }) ? Ok : InvalidArgument;

    [UnmanagedCallersOnly]
    private static int GetRouting(nint self, nint input, nint output) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int ActivateBus(nint self, int media, int direction, int index, byte isOn) =>
        media == Audio && index == 0 ? Ok : InvalidArgument;

    [UnmanagedCallersOnly]
    private static int SetActive(nint self, byte isOn) =>
        Guard.Try((self, isOn), static call => Self(call.self).SetActive(call.isOn != 0)) ? Ok : False;

    [UnmanagedCallersOnly]
    private static int SetState(nint self, nint stream) =>
        stream != 0 && Guard.Try((self, stream), static call => Self(call.self).Load((ByteStream**)call.stream))
            ? Ok
            : False;

    [UnmanagedCallersOnly]
    private static int GetState(nint self, nint stream) =>
        stream != 0 && Guard.Call((self, stream), false, static call => Self(call.self).Save((ByteStream**)call.stream))
            ? Ok
            : False;
}
