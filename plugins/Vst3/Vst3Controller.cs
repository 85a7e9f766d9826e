using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;
using static PadRealtime.Plugins.Vst3.Vst3Object;

namespace PadRealtime.Plugins.Vst3;

/// <summary>IEditController, without a window. Its values are knobs' positions, from 0 to 1.</summary>
internal static unsafe class Vst3Controller
{
    public static nint[] Functions =>
    [
        (nint)(delegate* unmanaged<nint, nint, int>)&Initialize,
        (nint)(delegate* unmanaged<nint, int>)&Terminate,
        (nint)(delegate* unmanaged<nint, nint, int>)&ShareState,
        (nint)(delegate* unmanaged<nint, nint, int>)&ShareState,
        (nint)(delegate* unmanaged<nint, nint, int>)&ShareState,
        (nint)(delegate* unmanaged<nint, int>)&Count,
        (nint)(delegate* unmanaged<nint, int, nint, int>)&Describe,
        (nint)(delegate* unmanaged<nint, uint, double, nint, int>)&ToText,
        (nint)(delegate* unmanaged<nint, uint, nint, double*, int>)&FromText,
        (nint)(delegate* unmanaged<nint, uint, double, double>)&FromPosition,
        (nint)(delegate* unmanaged<nint, uint, double, double>)&ToPosition,
        (nint)(delegate* unmanaged<nint, uint, double>)&GetPosition,
        (nint)(delegate* unmanaged<nint, uint, double, int>)&SetPosition,
        (nint)(delegate* unmanaged<nint, nint, int>)&SetHandler,
        (nint)(delegate* unmanaged<nint, nint, nint>)&CreateView,
    ];

    private static Control? Find(nint self, uint id) => Self(self).Find(id);

    /// <summary>
    /// setComponentState, setState and getState: the component has all the state, and is this object.
    /// </summary>
    [UnmanagedCallersOnly]
    private static int ShareState(nint self, nint stream) => Ok;

    [UnmanagedCallersOnly]
    private static int Count(nint self) => Guard.Call(self, 0, static self => Self(self).Shown.Length);

    [UnmanagedCallersOnly]
    private static int Describe(nint self, int index, nint info) =>
        Guard.Call((self, index, info), False, static call =>
        {
            if (Self(call.self).Shown.ElementAtOrDefault(call.index) is not { } control)
            {
                return InvalidArgument;
            }

            Parameter declared = control.Declaration;

            // Ardour shows no control that cannot be automated, so even those that need a new processor can be.
            var info = (ParameterInfo*)call.info;
            *info = new ParameterInfo
            {
                Id = control.Number,
                Steps = declared.IsInteger ? (int)(control.Maximum - control.Minimum) : 0,
                Default = control.ToPosition(declared.Default),
                Traits = (declared.IsChoice && !declared.IsSwitch ? ParameterTraits.List : 0)
                    | (control.IsBypass ? ParameterTraits.Bypass : 0)
                    | (control.IsMeter ? ParameterTraits.ReadOnly : ParameterTraits.CanAutomate),
            };
            Native.Write(declared.Name, info->Title, TextSize);
            Native.Write(declared.Name, info->ShortTitle, TextSize);
            Native.Write(declared.Unit, info->Units, TextSize);
            return Ok;
        });

    [UnmanagedCallersOnly]
    private static int ToText(nint self, uint id, double position, nint text) =>
        Guard.Call((self, id, position, text), False, static call =>
        {
            Control? control = Find(call.self, call.id);
            Native.Write(control?.Format(control.FromPosition(call.position)) ?? "", (char*)call.text, TextSize);
            return control is null ? InvalidArgument : Ok;
        });

    [UnmanagedCallersOnly]
    private static int FromText(nint self, uint id, nint text, double* position)
    {
        double? read = Guard.Call((self, id, text), null, static call =>
            Find(call.self, call.id) is { } control && control.Parse(new string((char*)call.text)) is { } value
                ? control.ToPosition(value)
                : (double?)null);
        *position = read ?? *position;
        return read is null ? False : Ok;
    }

    [UnmanagedCallersOnly]
    private static double FromPosition(nint self, uint id, double position) =>
        Guard.Call((self, id, position), 0, static call => Find(call.self, call.id)?.FromPosition(call.position) ?? 0);

    [UnmanagedCallersOnly]
    private static double ToPosition(nint self, uint id, double value) =>
        Guard.Call((self, id, value), 0, static call => Find(call.self, call.id)?.ToPosition(call.value) ?? 0);

    [UnmanagedCallersOnly]
    private static double GetPosition(nint self, uint id) =>
        Guard.Call((self, id), 0, static call => Self(call.self).PositionOf(call.id));

    [UnmanagedCallersOnly]
    private static int SetPosition(nint self, uint id, double position) =>
        Guard.Call((self, id, position), false, static call => Self(call.self).Turn(call.id, call.position))
            ? Ok
            : False;

    [UnmanagedCallersOnly]
    private static int SetHandler(nint self, nint handler) =>
        Guard.Try((self, handler), static call => Self(call.self).SetHandler((ComponentHandler**)call.handler))
            ? Ok
            : False;

    [UnmanagedCallersOnly]
    private static nint CreateView(nint self, nint name) => 0;
}
