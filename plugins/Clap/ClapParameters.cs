using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Clap.ClapAbi;

namespace PadRealtime.Plugins.Clap;

/// <summary>The functions of <c>clap_plugin_params</c>. Meters are read-only parameters.</summary>
internal static unsafe class ClapParameters
{
    private const byte No = 0, Yes = 1;

    public static nint* NewTable() => Native.Copy(
        (nint)(delegate* unmanaged<nint, uint>)&Count,
        (nint)(delegate* unmanaged<nint, uint, nint, byte>)&Describe,
        (nint)(delegate* unmanaged<nint, uint, nint, byte>)&GetValue,
        (nint)(delegate* unmanaged<nint, uint, double, nint, uint, byte>)&ToText,
        (nint)(delegate* unmanaged<nint, uint, nint, nint, byte>)&FromText,
        (nint)(delegate* unmanaged<nint, nint, nint, void>)&Flush);

    private static Instance Self(nint plugin) => ClapExports.Self(plugin).Instance;

    [UnmanagedCallersOnly]
    private static uint Count(nint plugin) => (uint)Guard.Call(plugin, 0, static plugin => Self(plugin).Shown.Length);

    [UnmanagedCallersOnly]
    private static byte Describe(nint plugin, uint index, nint info) =>
        Guard.Call((plugin, index, info), No, static call =>
        {
            if (Self(call.plugin).Shown.ElementAtOrDefault((int)call.index) is not { } control)
            {
                return No;
            }

            Parameter declared = control.Declaration;
            var info = (ParamInfo*)call.info;
            *info = new ParamInfo
            {
                Id = control.Number,
                Traits = (declared.IsInteger ? ParamTraits.Stepped : 0)
                    | (declared.IsChoice ? ParamTraits.Enumerated : 0)
                    | (control.IsBypass ? ParamTraits.Bypass : 0)
                    | (control.IsMeter ? ParamTraits.ReadOnly : declared.IsLive ? ParamTraits.Automatable : 0),
                Minimum = control.Minimum,
                Maximum = control.Maximum,
                Default = declared.Default,
            };
            Native.Write(declared.Name, info->Name, NameSize);
            return Yes;
        });

    [UnmanagedCallersOnly]
    private static byte GetValue(nint plugin, uint id, nint value) => Guard.Call((plugin, id, value), No, static call =>
        Give(Self(call.plugin).Find(call.id) is { } control ? Self(call.plugin).ValueOf(control) : null, call.value));

    [UnmanagedCallersOnly]
    private static byte ToText(nint plugin, uint id, double value, nint buffer, uint capacity) =>
        Guard.Call((plugin, id, value, buffer, capacity), No, static call =>
        {
            if (Self(call.plugin).Find(call.id) is not { } control || call.capacity == 0)
            {
                return No;
            }

            string unit = control.Declaration.Unit, text = control.Format(call.value);
            Native.Write(unit.Length == 0 ? text : $"{text} {unit}", (byte*)call.buffer, (int)call.capacity);
            return Yes;
        });

    [UnmanagedCallersOnly]
    private static byte FromText(nint plugin, uint id, nint text, nint value) => Guard.Call(
        (plugin, id, text, value),
        No,
        static call => Give(Self(call.plugin).Find(call.id)?.Parse(Native.Read((byte*)call.text)), call.value));

    [UnmanagedCallersOnly]
    private static void Flush(nint plugin, nint input, nint output)
    {
        static void Work((nint Plugin, nint Input) call) =>
            ClapExports.Self(call.Plugin).Flush((InputEvents*)call.Input);
        Guard.TryQuietly((plugin, input), &Work);
    }

    private static byte Give(double? value, nint destination)
    {
        *(double*)destination = value ?? 0;
        return value is null ? No : Yes;
    }
}
