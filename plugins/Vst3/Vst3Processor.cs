using PadRealtime.Engine;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;
using static PadRealtime.Plugins.Vst3.Vst3Object;

namespace PadRealtime.Plugins.Vst3;

/// <summary>IAudioProcessor.</summary>
internal static unsafe class Vst3Processor
{
    public static nint[] Functions =>
    [
        (nint)(delegate* unmanaged<nint, ulong*, int, ulong*, int, int>)&SetArrangements,
        (nint)(delegate* unmanaged<nint, int, int, ulong*, int>)&GetArrangement,
        (nint)(delegate* unmanaged<nint, int, int>)&CanProcess,
        (nint)(delegate* unmanaged<nint, uint>)&GetLatency,
        (nint)(delegate* unmanaged<nint, ProcessSetup*, int>)&Setup,
        (nint)(delegate* unmanaged<nint, byte, int>)&SetProcessing,
        (nint)(delegate* unmanaged<nint, nint, int>)&Process,
        (nint)(delegate* unmanaged<nint, uint>)&GetTail,
    ];

    private static ulong SpeakersOf(nint self) =>
        Guard.Call(self, 0ul, static self => Self(self).Instance.Plugin.Channels == 1 ? Mono : Stereo);

    /// <summary>A host that is refused asks which speakers there are.</summary>
    [UnmanagedCallersOnly]
    private static int SetArrangements(nint self, ulong* inputs, int inputCount, ulong* outputs, int outputCount) =>
        Vst3Component.HasBus(self, Audio, Input, inputCount - 1) && outputCount == 1 && *outputs == SpeakersOf(self)
        && !new Span<ulong>(inputs, inputCount).ContainsAnyExcept(*outputs)
            ? Ok
            : False;

    [UnmanagedCallersOnly]
    private static int GetArrangement(nint self, int direction, int index, ulong* speakers)
    {
        *speakers = SpeakersOf(self);
        return Vst3Component.HasBus(self, Audio, direction, index) ? Ok : InvalidArgument;
    }

    [UnmanagedCallersOnly]
    private static int CanProcess(nint self, int sampleSize) => sampleSize == Sample32 ? Ok : False;

    [UnmanagedCallersOnly]
    private static uint GetLatency(nint self) => (uint)Guard.Call(self, 0, static self => Self(self).Latency);

    [UnmanagedCallersOnly]
    private static int Setup(nint self, ProcessSetup* setup) =>
        setup->SampleSize == Sample32
        && Guard.Try((self, setup: *setup), static call => Self(call.self).Setup(call.setup)) ? Ok : False;

    [UnmanagedCallersOnly]
    private static int SetProcessing(nint self, byte isOn)
    {
        static void Work((nint Self, byte IsOn) call) => Self(call.Self).SetProcessing(call.IsOn != 0);
        return Guard.TryQuietly((self, isOn), &Work) ? Ok : False;
    }

    [UnmanagedCallersOnly]
    private static int Process(nint self, nint data)
    {
        static void Work((nint Self, nint Data) call) => Self(call.Self).Process((ProcessData*)call.Data);
        return Guard.TryQuietly((self, data), &Work) ? Ok : False;
    }

    [UnmanagedCallersOnly]
    private static uint GetTail(nint self) =>
        Guard.Call(self, Processor.Endless, static self => Self(self).Instance.Tail) is var tail and < Processor.Endless
            ? (uint)tail
            : uint.MaxValue;
}
