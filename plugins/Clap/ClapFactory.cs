using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Clap.ClapAbi;

namespace PadRealtime.Plugins.Clap;

/// <summary>Lists and creates the CLAP plugins.</summary>
internal static unsafe class ClapFactory
{
    private static readonly Descriptor* Descriptors = Native.Copy<Descriptor>([.. Suite.Plugins.Select(Declare)]);

    private static readonly Factory* Shared =
        Native.Copy(new Factory { Count = &Count, Describe = &Describe, Create = &Create });

    public static string IdOf(Plugin plugin) => $"org.padrealtime.{plugin.Id}";

    public static void* Find(byte* id) => Native.Is(id, "clap.plugin-factory"u8) ? Shared : null;

    private static Descriptor Declare(Plugin plugin) => new()
    {
        Major = 1,
        Minor = 2,
        Id = Native.Text(IdOf(plugin)),
        Name = Native.Text(plugin.Name),
        Vendor = Native.Text(Suite.Vendor),
        Url = Native.Text(""),
        ManualUrl = Native.Text(""),
        SupportUrl = Native.Text(""),
        Version = Native.Text(Suite.Version),
        Description = Native.Text(plugin.Description),
        Features = Native.Texts("audio-effect", plugin.Category.Clap, plugin.Layout),
    };

    [UnmanagedCallersOnly]
    private static uint Count(nint factory) => (uint)Suite.Plugins.Length;

    [UnmanagedCallersOnly]
    private static Descriptor* Describe(nint factory, uint index) =>
        index < Suite.Plugins.Length ? Descriptors + index : null;

    [UnmanagedCallersOnly]
    private static nint Create(nint factory, nint host, nint id) => Guard.Call((host, id), 0, static call =>
    {
        int index = Array.FindIndex(Suite.Plugins, plugin => IdOf(plugin) == Native.Read((byte*)call.id));
        return index < 0 || call.host == 0
            ? 0
            : ClapExports.Wrap(new ClapInstance(Suite.Plugins[index], (Host*)call.host), Descriptors + index);
    });
}
