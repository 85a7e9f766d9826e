using System.Runtime.InteropServices;

namespace PadRealtime.Host.Commands.Plugins;

/// <summary>Where one format's files go on one platform.</summary>
/// <param name="Format">Such as <c>clap</c>.</param>
/// <param name="UserFolder">The folder that the format's hosts search for one user's plugins.</param>
/// <param name="Entry">The file or bundle in that folder.</param>
/// <param name="Binary">The library, relative to the folder.</param>
internal sealed record PluginLayout(string Format, string UserFolder, string Entry, string Binary)
{
    /// <summary>
    /// What the name of the build for older processors adds to the binary's. <c>entry.c</c> knows it too.
    /// </summary>
    public const string BaselineSuffix = ".baseline";

    public static OSPlatform Platform => OperatingSystem.IsWindows() ? OSPlatform.Windows
        : OperatingSystem.IsMacOS() ? OSPlatform.OSX
        : OSPlatform.Linux;

    public bool IsBundle => Entry != Binary;

    /// <summary>A macOS bundle needs an Info.plist.</summary>
    public bool IsMacBundle => Binary.Contains("/Contents/MacOS/", StringComparison.Ordinal);

    public static PluginLayout[] For(OSPlatform platform, Architecture architecture)
    {
        bool isWindows = platform == OSPlatform.Windows, isMac = platform == OSPlatform.OSX;
        string library = isWindows ? "padrealtime.dll" : isMac ? "padrealtime.dylib" : "padrealtime.so";
        string processor = architecture == Architecture.X64 ? "x86_64" : isWindows ? "arm64" : "aarch64";
        string vst3 = isMac ? "MacOS/PadRealtime"
            : isWindows ? $"{processor}-win/PadRealtime.vst3"
            : $"{processor}-linux/PadRealtime.so";
        return
        [
            Place("clap", "PadRealtime.clap", isMac ? "/Contents/MacOS/PadRealtime" : ""),
            Place("vst3", "PadRealtime.vst3", $"/Contents/{vst3}"),
            Place("lv2", "padrealtime.lv2", $"/{library}"),
            Place("ladspa", isWindows ? library : "padrealtime.so", ""),
        ];

        PluginLayout Place(string format, string entry, string inside)
        {
            string home = Folder(Environment.SpecialFolder.UserProfile), name = format.ToUpperInvariant();
            string folder = isMac ? Path.Combine(home, "Library", "Audio", "Plug-Ins", name)
                : !isWindows ? Path.Combine(home, $".{format}")
                : format is "clap" or "vst3"
                    ? Path.Combine(Folder(Environment.SpecialFolder.LocalApplicationData), "Programs", "Common", name)
                : Path.Combine(Folder(Environment.SpecialFolder.ApplicationData), name);
            return new PluginLayout(format, folder, entry, entry + inside);
        }
    }

    private static string Folder(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
