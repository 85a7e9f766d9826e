namespace PadRealtime.Plugins.Tests;

/// <summary>The built plugins, installed once beside the tests, with the program in <c>Driver/</c> compiled.</summary>
internal static class Installation
{
    private static readonly Lazy<string> Installed = new(() =>
    {
        using var sandbox = new Sandbox();
        sandbox.Run("""
            rm -rf "$BUILT/installed"
            pad plugins install --to "$BUILT/installed"
            gcc -Wall -fms-extensions -isystem /usr/share/dpf/distrho/src -isystem /usr/include/lilv-0 \
                "$BUILT"/Driver/*.c -llilv-0 -lm -pthread -o "$BUILT/installed/driver"
            """);
        return Path.Combine(AppContext.BaseDirectory, "installed");
    });

    public static string Folder => Installed.Value;

    public static string[] Formats { get; } = ["clap", "vst3", "lv2", "ladspa"];

    public static string[] Kinds { get; } = ["denoise", "envelope", "texture", "resynth"];

    /// <summary>Such as <c>denoise_mono</c>.</summary>
    public static string[] Ids { get; } =
        [.. Kinds.Append("envelope_sidechain").SelectMany(kind => new[] { $"{kind}_mono", $"{kind}_stereo" })];
}
