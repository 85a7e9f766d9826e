using PadRealtime.Plugins.Clap;
using PadRealtime.Plugins.Interop;
using PadRealtime.Plugins.Ladspa;
using PadRealtime.Plugins.Lv2;
using PadRealtime.Plugins.Vst3;

namespace PadRealtime.Plugins;

/// <summary>
/// The way into managed code. The formats' own entry points, in <c>native/entry.c</c>, all come here.
/// </summary>
internal static unsafe class Exports
{
    /// <summary>The same numbers as in <c>entry.c</c>.</summary>
    internal enum Format
    {
        Ladspa,
        Lv2,
        Clap,
        Vst3,
    }

    [UnmanagedCallersOnly(EntryPoint = "pad_enter")]
    internal static nint Enter(Format format, nuint argument) => Guard.Call((format, argument), 0, static call =>
        call.format switch
        {
            Format.Ladspa => (nint)LadspaPlugin.Describe(call.argument),
            Format.Lv2 => (nint)Lv2Plugin.Describe(call.argument),
            Format.Clap => (nint)ClapFactory.Find((byte*)call.argument),
            Format.Vst3 => (nint)Vst3Factory.Shared,
            _ => 0,
        });
}
