using System.Text.Json.Nodes;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Tests;

/// <summary>CLAP and VST3 hosts store the plugin's bytes, and an LV2 host wraps them in Turtle.</summary>
public sealed class KeptStateTests : IDisposable
{
    private readonly Driver _host = new();

    public void Dispose() => _host.Dispose();

    [Theory]
    [InlineData("clap", "denoise1.state")]
    [InlineData("vst3", "denoise1.state")]
    [InlineData("lv2", "denoise1.ttl")]
    public void ADenoiserHasItsSettingsAndItsProfile(string format, string name)
    {
        Load(format, "denoise", name);

        Assert.Equal((30, 24), (_host["Reduction"], _host["Lag"]));
        float[] hum = Hum(Rate);
        Assert.InRange(Decibels(_host.Render(hum).Rms() / hum.Rms()), -31, -10);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void AShaperHasItsSettings(string format)
    {
        Load(format, "envelope", "envelope1.state");

        float[] input = Voice(0.4);
        AssertSame(Plain("envelope").With("depth=1.5 timescale=40 lag=10").Stream(input), _host.Render(input));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void AGeneratorHasItsPresetOrItsOwnModel(string format)
    {
        float[] silence = new float[Rate / 4];
        Load(format, "texture", "texture1.state");
        AssertSame(Plain("texture").With("preset=wind seed=7 level=-6 speed=2").Stream(silence), _host.Render(silence));

        JsonNode state = JsonNode.Parse(StoredState.JsonOf(Load(format, "texture", "own-texture1.state")))!;
        var own = TextureModel.Parse(state["parameters"]!["preset"]!["model"]!.ToJsonString());
        AssertSame(new TextureGenerator { Model = own }.Stream(silence), _host.Render(silence));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void AResynthesiserPlaysTheToneThatWasFrozen(string format)
    {
        Load(format, "resynth", "resynth1.state");

        float[] sound = _host.Render(new float[Rate]);
        Assert.Equal(-20, Decibels(TextureSounds.AmplitudeAt(sound, 500, Rate) / Math.Sqrt(2)), 1.0);
    }

    private byte[] Load(string format, string kind, string name)
    {
        byte[] state = File.ReadAllBytes(Kept.PathOf($"Kept/{name}"));
        _host.Open(format, kind);
        Assert.True(_host.Load(state));
        _host.Start();
        return state;
    }
}
