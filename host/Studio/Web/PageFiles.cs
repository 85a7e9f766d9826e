using System.Collections.Frozen;

namespace PadRealtime.Host.Studio.Web;

/// <summary>The page, which is inside the program. A request can only choose among these, never name a path.</summary>
internal static class PageFiles
{
    private const string Prefix = "studio/";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    private static readonly FrozenDictionary<string, byte[]> Files = typeof(PageFiles).Assembly
        .GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[Prefix.Length..], Read);

    public static Task Send(Exchange exchange, string name) => Files.TryGetValue(name, out byte[]? content)
        ? exchange.Send(Types[Path.GetExtension(name)], content)
        : throw Exchange.NotFound();

    private static byte[] Read(string resource)
    {
        using var reader = new BinaryReader(typeof(PageFiles).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }
}
