using System.Runtime.InteropServices;
using System.Text;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Plugins;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Lv2;

namespace PadRealtime.Host.Commands.Plugins;

/// <summary>One format's copy of the plugins in one folder.</summary>
internal sealed class Installation(PluginLayout layout, string folder)
{
    public string Format => layout.Format;

    /// <summary>The file or bundle that hosts find.</summary>
    public string Entry { get; } = Path.GetFullPath(Path.Combine(folder, layout.Entry));

    public bool Exists => Path.Exists(Entry) || File.Exists(Binary + PluginLayout.BaselineSuffix);

    /// <summary>Whether it is the build that came with this <c>pad</c>.</summary>
    public bool IsCurrent => File.Exists(Binary) && File.Exists(Built("main"))
        && File.ReadAllBytes(Binary).AsSpan().SequenceEqual(File.ReadAllBytes(Built("main")));

    private static bool NeedsBaseline => RuntimeInformation.ProcessArchitecture == Architecture.X64;

    private string Binary => Path.GetFullPath(Path.Combine(folder, layout.Binary));

    /// <summary>Every format, in the user's own folders or in a folder each under <paramref name="root"/>.</summary>
    public static Installation[] All(string? root) =>
    [
        .. PluginLayout.For(PluginLayout.Platform, RuntimeInformation.ProcessArchitecture).Select(
            layout => new Installation(layout, root is null ? layout.UserFolder : Path.Combine(root, layout.Format))),
    ];

    /// <summary>Each file is replaced by renaming, so a host that has the old one loaded plays on.</summary>
    public void Install(TextureFolder folder)
    {
        if (!File.Exists(Built("main")) || (NeedsBaseline && !File.Exists(Built("baseline"))))
        {
            throw new PadException(
                $"this pad was built without plugins for {Platform}; build it on such a machine, with a C compiler");
        }

        if (NeedsBaseline)
        {
            Write(Binary + PluginLayout.BaselineSuffix, File.ReadAllBytes(Built("baseline")));
        }

        Write(Binary, File.ReadAllBytes(Built("main")));
        if (layout.IsMacBundle)
        {
            Write(Path.Combine(Entry, "Contents", "Info.plist"), Encoding.UTF8.GetBytes(PropertyList()));
        }

        if (Format == "lv2")
        {
            DescribeLv2(folder);
        }
    }

    public void Remove() => Attempt(Entry, () =>
    {
        if (layout.IsBundle)
        {
            Directory.Delete(Entry, recursive: true);
        }
        else
        {
            File.Delete(Binary);
            File.Delete(Binary + PluginLayout.BaselineSuffix);
        }
    });

    /// <summary>The SDK's portable name for this platform, such as linux-x64.</summary>
    private static string Platform =>
        $"{(OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux")}"
        + $"{(RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal) ? "-musl" : "")}"
        + $"-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    /// <summary>The native command is in a folder of its own.</summary>
    private static string Built(string flavour) => Path.GetFullPath(Path.Combine(
        AppContext.BaseDirectory, RuntimeFeature.IsDynamicCodeSupported ? "." : "..", "plugins", Platform, flavour));

    private static void Write(string path, byte[] bytes)
    {
        Attempt(path, () => Directory.CreateDirectory(Path.GetDirectoryName(path)!));
        using var file = OutputFile.Create(path);
        file.Stream.Write(bytes);
        file.Commit();
    }

    private static void Attempt(string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(path, error);
        }
    }

    private void DescribeLv2(TextureFolder folder)
    {
        string copies = Path.Combine(Entry, Turtle.TextureCopies);
        Dictionary<string, string> models = [];
        foreach (string name in folder.Names)
        {
            // A file that cannot be used keeps its place, so the numbers are the same in every format.
            models[Path.GetFileName(folder.PathOf(name))] = folder.Load(name, out _)?.ToJson() ?? "";
        }

        if (Directory.Exists(copies))
        {
            Attempt(copies, () => Directory.Delete(copies, recursive: true));
        }

        foreach ((string file, string json) in models)
        {
            Write(Path.Combine(copies, file), Encoding.UTF8.GetBytes(json));
        }

        Write(
            Path.Combine(Entry, Turtle.PluginsFile), Encoding.UTF8.GetBytes(Turtle.Plugins(new TextureFolder(copies))));
        Write(Path.Combine(Entry, "manifest.ttl"), Encoding.UTF8.GetBytes(Turtle.Manifest(Path.GetFileName(Binary))));
    }

    private string PropertyList() => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <plist version="1.0">
        <dict>
          <key>CFBundleExecutable</key><string>{Path.GetFileName(Binary)}</string>
          <key>CFBundleIdentifier</key><string>org.padrealtime.{Format}</string>
          <key>CFBundlePackageType</key><string>BNDL</string>
          <key>CFBundleVersion</key><string>{Suite.Version}</string>
        </dict>
        </plist>

        """;
}
