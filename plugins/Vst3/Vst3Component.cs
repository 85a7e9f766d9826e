using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;
using static PadRealtime.Plugins.Vst3.Vst3Object;

namespace PadRealtime.Plugins.Vst3;

/// <summary>IComponent: buses, activation and state.</summary>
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

    public static int Buses(nint self, int media, int direction)
    {
        bool isKeyed = Self(self).Instance.Plugin.IsKeyed;
        return media == Audio ? (isKeyed && direction == Input ? 2 : 1)
            : media == Events && isKeyed && direction != Input ? 1 : 0;
    }

    public static bool HasBus(nint self, int media, int direction, int index) =>
        index >= 0 && index < Buses(self, media, direction);

    /// <summary>The component is its own controller.</summary>
    [UnmanagedCallersOnly]
    private static int GetControllerClassId(nint self, nint id) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int SetIoMode(nint self, int mode) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int CountBuses(nint self, int media, int direction) => Buses(self, media, direction);

    [UnmanagedCallersOnly]
    private static int DescribeBus(nint self, int media, int direction, int index, nint info) =>
        HasBus(self, media, direction, index) && Guard.Try((self, media, direction, index, info), static call =>
        {
            var bus = (BusInfo*)call.info;
            int channels = call.media == Events ? 16 : Self(call.self).Instance.Plugin.Channels;
            *bus = new BusInfo { MediaType = call.media, Direction = call.direction, Channels = channels };
            (bus->Type, bus->Flags) = call.index == 0 ? (0, DefaultActive) : (Auxiliary, 0);
            string name = call.media == Events ? "MIDI"
                : call.index > 0 ? "Side chain"
                : call.direction == Input ? "Input" : "Output";
            Native.Write(name, bus->Name, TextSize);
        }) ? Ok : InvalidArgument;

    [UnmanagedCallersOnly]
    private static int GetRouting(nint self, nint input, nint output) => NotImplemented;

    [UnmanagedCallersOnly]
    private static int ActivateBus(nint self, int media, int direction, int index, byte isOn) =>
        HasBus(self, media, direction, index) ? Ok : InvalidArgument;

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
