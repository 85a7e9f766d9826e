using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

/// <summary>The installed plugins in other people's programs.</summary>
public sealed class OtherHostTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public OtherHostTests()
    {
        _sandbox.Variables["PLUGINS"] = Installation.Folder;
        _sandbox.Variables["LADSPA_PATH"] = $"{Installation.Folder}/ladspa";
        _sandbox.Variables["LV2_PATH"] = $"{Installation.Folder}/lv2";
    }

    [Theory]
    [InlineData("denoise", 1, "", "ladspa=f=padrealtime:p=pad_denoise_mono")]
    [InlineData("denoise", 2, "reduction=30 lag=24", "ladspa=f=padrealtime:p=pad_denoise_stereo:c=c0=30|c1=24")]
    [InlineData("envelope", 2, "output=carrier", "ladspa=f=padrealtime:p=pad_envelope_stereo:c=c0=2")]
    [InlineData("resynth", 1, "", "ladspa=f=padrealtime:p=pad_resynth_mono")]
    [InlineData("denoise", 1, "", @"lv2=p=urn\\:padrealtime\\:denoise_mono")]
    [InlineData("denoise", 2, "reduction=30 lag=24", @"lv2=p=urn\\:padrealtime\\:denoise_stereo:c=reduction=30|lag=24")]
    [InlineData("envelope", 1, "depth=0", @"lv2=p=urn\\:padrealtime\\:envelope_mono:c=depth=0")]
    [InlineData("resynth", 2, "seed=5", @"lv2=p=urn\\:padrealtime\\:resynth_stereo:c=seed=5")]
    public void FfmpegGivesTheLibrarysSamples(string kind, int channels, string settings, string filter) => Compare(
        Plain(kind).With(settings),
        channels,
        $"ffmpeg -v error -f f32le -ar {Rate} -ac {channels} -i in.f32 -af '{filter}' -f f32le out.f32");

    [Theory]
    [InlineData("ladspa=f=padrealtime:p=pad_texture_stereo:c=c0=2")]
    [InlineData(@"lv2=p=urn\\:padrealtime\\:texture_stereo:c=preset=2")]
    public void FfmpegPlaysATexture(string filter) => Compare(
        Plain("texture").With($"preset={Textures.TextureModel.PresetNames[2]}"),
        channels: 2,
        $"ffmpeg -v error -filter_complex '{filter}:sample_rate={Rate}' -t 1 -f f32le out.f32");

    [Fact]
    public void FfmpegCanRemoveTheLatency()
    {
        float[] input = Voice(1);
        _sandbox.WriteFloats("in.f32", input);
        const string Filter = "ladspa=padrealtime:pad_denoise_mono:latency=1";
        _sandbox.Run($"ffmpeg -v error -f f32le -ar {Rate} -i in.f32 -af {Filter} -f f32le out.f32");
        AssertSame(Plain("denoise").Run(input, Rate)[..40_000], _sandbox.ReadFloats("out.f32")[..40_000]);
    }

    /// <summary>SoX takes a number for each output port too: the latency, and any meter.</summary>
    [Theory]
    [InlineData("denoise", 1, "", "pad_denoise_mono")]
    [InlineData("denoise", 2, "reduction=30 lag=24", "pad_denoise_stereo 0 30 24")]
    [InlineData("envelope", 1, "depth=1.5", "pad_envelope_mono 0 0 0 1.5")]
    [InlineData("resynth", 2, "", "pad_resynth_stereo")]
    public void SoxGivesTheLibrarysSamples(string kind, int channels, string settings, string effect) => Compare(
        Plain(kind).With(settings),
        channels,
        $"sox -r {Rate} -c {channels} in.f32 out.f32 ladspa padrealtime {effect}");

    [Theory]
    [InlineData("denoise", 1, "reduction=30 lag=24", "-c reduction 30 -c lag 24 urn:padrealtime:denoise_mono")]
    [InlineData("envelope", 2, "output=envelope", "-c output 1 urn:padrealtime:envelope_stereo")]
    public void Lv2ApplyGivesTheLibrarysSamples(string kind, int channels, string settings, string options) => Compare(
        Plain(kind).With(settings),
        channels,
        $"""
        sox -r {Rate} -c {channels} in.f32 in.wav
        lv2apply -i in.wav -o out.wav {options}
        sox out.wav out.f32
        """);

    [Fact]
    public void LilvListsAndDescribesEveryPlugin()
    {
        string[] uris = [.. Installation.Ids.Select(id => $"urn:padrealtime:{id}").Order()];
        Assert.Equal(uris, _sandbox.Run("lv2ls").Split('\n', StringSplitOptions.RemoveEmptyEntries).Order());
        Assert.All(uris, uri =>
            Assert.Matches(@"(?s)Author: +PadRealtime.*Has latency: +yes", _sandbox.Run($"lv2info {uri}")));
    }

    [Fact]
    public void TheTurtleFollowsTheLv2Schemas() =>
        Assert.Contains("Found 0 errors", _sandbox.Run("lv2_validate \"$PLUGINS\"/lv2/padrealtime.lv2/*.ttl"));

    [Theory]
    [InlineData("CLAP", "clap/PadRealtime.clap")]
    [InlineData("LADSPA", "ladspa/padrealtime.so")]
    public void QtractorsScannerFindsEveryPlugin(string format, string file)
    {
        string output = _sandbox.Run($"echo \"{format}:$PLUGINS/{file}\" | /usr/lib/*/qtractor/qtractor_plugin_scan");
        string[][] rows = [.. output.Split('\n').Select(line => line.Split('|')).Where(row => row[0] == format)];
        Assert.Equal(Installation.Ids.Length, rows.Length);
        Assert.All(rows, row => Assert.EndsWith(row[1].Contains("mono") ? ":1" : ":2", row[2]));
    }

    public void Dispose() => _sandbox.Dispose();

    private void Compare(Processor library, int channels, string script)
    {
        float[] input = Voice(1, Rate, channels);
        _sandbox.WriteFloats("in.f32", input);
        _sandbox.Run(script);
        AssertSame(library.Stream(input, Rate, channels), _sandbox.ReadFloats("out.f32"));
    }
}
