using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>IPluginFactory2. There is one, and it is never freed.</summary>
internal static unsafe class Vst3Factory
{
    private const int UnicodeStrings = 1 << 4;

    public static readonly nint* Shared = Native.Copy((nint)Native.Copy(
        (nint)(delegate* unmanaged<nint, nint, nint*, int>)&QueryInterface,
        (nint)(delegate* unmanaged<nint, uint>)&CountReferences,
        (nint)(delegate* unmanaged<nint, uint>)&CountReferences,
        (nint)(delegate* unmanaged<nint, FactoryInfo*, int>)&DescribeFactory,
        (nint)(delegate* unmanaged<nint, int>)&CountClasses,
        (nint)(delegate* unmanaged<nint, int, nint, int>)&DescribeClass,
        (nint)(delegate* unmanaged<nint, nint, nint, nint*, int>)&Create,
        (nint)(delegate* unmanaged<nint, int, nint, int>)&DescribeClass2));

    /// <summary>"PadRealt" in ASCII, then numbers for the kind and the channels.</summary>
    public static Guid ClassIdOf(Plugin plugin) =>
        new($"5061645265616C74{Checksum.Of(plugin.Variant):X8}{plugin.Channels:X8}");

    [UnmanagedCallersOnly]
    private static int QueryInterface(nint self, nint id, nint* result)
    {
        Guid wanted = ReadId(id);
        *result = wanted == Unknown || wanted == Factory || wanted == Factory2 ? self : 0;
        return *result == 0 ? NoInterface : Ok;
    }

    [UnmanagedCallersOnly]
    private static uint CountReferences(nint self) => 1;

    [UnmanagedCallersOnly]
    private static int DescribeFactory(nint self, FactoryInfo* info)
    {
        *info = new FactoryInfo { Flags = UnicodeStrings };
        Native.Write(Suite.Vendor, info->Vendor, 64);
        return Ok;
    }

    [UnmanagedCallersOnly]
    private static int CountClasses(nint self) => Guard.Call(self, 0, static _ => Suite.Plugins.Length);

    [UnmanagedCallersOnly]
    private static int DescribeClass(nint self, int index, nint info) => Guard.Call(
        (index, info),
        False,
        static call => Describe(call.index, (ClassInfo*)call.info) is null ? InvalidArgument : Ok);

    [UnmanagedCallersOnly]
    private static int DescribeClass2(nint self, int index, nint info) =>
        Guard.Call((index, info), False, static call =>
        {
            var info = (ClassInfo2*)call.info;
            *info = default;
            if (Describe(call.index, &info->Basic) is not { } plugin)
            {
                return InvalidArgument;
            }

            Native.Write(
                $"{plugin.Category.Vst3}|{(plugin.Channels == 1 ? "Mono" : "Stereo")}", info->Subcategories, 128);
            Native.Write(Suite.Vendor, info->Vendor, 64);
            Native.Write(Suite.Version, info->Version, 64);
            Native.Write("VST 3.7.14", info->SdkVersion, 64);
            return Ok;
        });

    [UnmanagedCallersOnly]
    private static int Create(nint self, nint classId, nint interfaceId, nint* result)
    {
        *result = Guard.Call((classId, interfaceId), 0, static call =>
            Array.Find(Suite.Plugins, plugin => ClassIdOf(plugin) == ReadId(call.classId)) is { } plugin
                ? Vst3Object.Create(plugin, ReadId(call.interfaceId))
                : 0);
        return *result == 0 ? NoInterface : Ok;
    }

    private static Plugin? Describe(int index, ClassInfo* info)
    {
        if (Suite.Plugins.ElementAtOrDefault(index) is not { } plugin)
        {
            return null;
        }

        *info = new ClassInfo { Cardinality = int.MaxValue };
        WriteId(ClassIdOf(plugin), info->Id);
        Native.Write("Audio Module Class", info->Category, 32);
        Native.Write(plugin.Name, info->Name, 64);
        return plugin;
    }
}
