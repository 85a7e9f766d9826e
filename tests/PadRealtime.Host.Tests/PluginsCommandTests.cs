using System.Runtime.InteropServices;
using PadRealtime.Host.Commands.Plugins;
using PadRealtime.Textures;

namespace PadRealtime.Host.Tests;

public sealed class PluginsCommandTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void InstallsInTheUsersFoldersAndRemovesOnlyItsOwnFiles()
    {
        Directory.CreateDirectory(_work[".ladspa"]);
        File.WriteAllText(_work[".ladspa/other.so"], "someone else's");
        Assert.Matches("clap +not installed", Pad("list").Text);

        Pad("install");
        Pad("install");

        Assert.Equal(
            4, Pad("list").Text.Split('\n').Count(line => line.Contains(" installed ") && !line.Contains("not")));
        Assert.True(File.Exists(_work[".clap/PadRealtime.clap"]));
        Assert.True(File.Exists(_work[".lv2/padrealtime.lv2/manifest.ttl"]));
        File.AppendAllText(_work[".ladspa/padrealtime.so"], "older");
        Assert.Matches("ladspa +another build", Pad("list").Text);

        Pad("uninstall");

        string[] formats = [".clap", ".vst3", ".lv2", ".ladspa"];
        Assert.Equal(
            [_work[".ladspa/other.so"]], formats.SelectMany(name => Directory.GetFileSystemEntries(_work[name])));
        Assert.Contains("not installed", Pad("uninstall").Error);
    }

    [Fact]
    public void ListsTheUsersModelsAndNamesOneThatIsBroken()
    {
        Directory.CreateDirectory(_work["models"]);
        File.WriteAllText(_work["models/a \"café\".json"], TextureModel.Preset("wind").ToJson());
        File.WriteAllText(_work["models/broken.json"], "{}");
        File.WriteAllText(
            _work["models/rain.JSON"], TextureModel.Preset("fire").ToJson(), System.Text.Encoding.Unicode);

        Assert.Contains("broken.json: not a usable texture model: format is missing", Pad("install").Error);

        Assert.Matches(@"8  a ""café""\s+9  .*broken.json: not a usable.*\s+10  rain.JSON\n", Pad("list").Text);
        Assert.Contains(
            @"rdfs:label ""a \u0022café\u0022"" ; rdf:value 8.0",
            _work.ReadText(".lv2/padrealtime.lv2/padrealtime.ttl"));
    }

    [Fact]
    public void AFolderThatCannotBeWrittenIsNamed()
    {
        Outcome outcome = _work.Run("plugins install --to in.wav");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"\Apad: .*in.wav/clap/.*: cannot write: .*\n\z", outcome.Error);
    }

    [Theory]
    [InlineData("LINUX", Architecture.Arm64, "PadRealtime.clap", "aarch64-linux/PadRealtime.so", "padrealtime.so")]
    [InlineData("WINDOWS", Architecture.X64, "PadRealtime.clap", "x86_64-win/PadRealtime.vst3", "padrealtime.dll")]
    [InlineData(
        "OSX", Architecture.Arm64, "PadRealtime.clap/Contents/MacOS/PadRealtime", "MacOS/PadRealtime",
        "padrealtime.dylib")]
    public void BundlesFollowEachPlatformsLayout(
        string platform, Architecture architecture, string clap, string vst3, string lv2) => Assert.Equal(
        [clap, $"PadRealtime.vst3/Contents/{vst3}", $"padrealtime.lv2/{lv2}"],
        PluginLayout.For(OSPlatform.Create(platform), architecture)[..3].Select(layout => layout.Binary));

    private Outcome Pad(string action) => _work
        .Run($"plugins {action}", environment: new() { ["HOME"] = _work[""], ["PAD_TEXTURES"] = _work["models"] })
        .Succeeded();
}
