using PadRealtime.Hosting;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Clap;
using PadRealtime.Plugins.Ladspa;
using PadRealtime.Plugins.Lv2;
using PadRealtime.Plugins.Vst3;
using Declared = PadRealtime.Plugins.Adapter.Control;

namespace PadRealtime.Plugins.Tests;

/// <summary>
/// Users' projects and scripts hold these. Lines may be added to the file, and ports to the end of a line, but nothing
/// may be changed.
/// </summary>
public class IdentifierTests
{
    [Fact]
    public void EveryIdentifierIsAsReleased()
    {
        string[] released = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "identifiers.txt"));
        string[] current = [.. Suite.Plugins.SelectMany(Describe)];
        Assert.True(released.Order().SequenceEqual(current.Order()), string.Join('\n', current.Except(released)));
    }

    [Fact]
    public void NoTwoIdsShareANumber()
    {
        Assert.Distinct(Suite.Plugins.Select(LadspaPlugin.UniqueIdOf));
        Assert.Distinct(Suite.Plugins.Select(Vst3Factory.ClassIdOf));
        Assert.All(Suite.Plugins, plugin => Assert.Distinct(
            new Instance(plugin, new TextureFolder("")).Shown.Select(control => control.Number)));
    }

    [Fact]
    public void NoTwoPortsShareAName() => Assert.All(Suite.Plugins, plugin => Assert.Distinct(
        Port.List(plugin, plugin.Controls(new TextureFolder(""))).Select(LadspaPlugin.NameOf)));

    [Fact]
    public void AControlFromALaterReleaseMovesNoPortAndLeavesTheBypassWorking()
    {
        // As if the denoiser had been released with its first two controls only.
        Plugin plugin = Plugin.Of<Denoising.Denoiser>(Category.Restoration, new FirstRelease("lag"))[0];
        var state = new InstanceState(plugin, new TextureFolder(""));
        Declared[] controls = state.Settings.Controls;
        state.Settings[2] = 1;
        var host = new ProcessorHost(state.Build(new(Rate, 1), learnt: null))
        {
            IsBypassed = state.Settings.IsBypassed,
        };
        float[] input = Voice(0.2), output = [.. input];
        for (int start = 0; start < output.Length; start += 100)
        {
            host.Process(output.AsSpan(start, 100));
        }

        Assert.StartsWith(
            "Input, Output, latency, Reduction (dB), Lag (ms), Bypass, Adaptation (s)",
            string.Join(", ", Port.List(plugin, controls).Select(LadspaPlugin.NameOf)));
        Assert.StartsWith(
            "in out latency reduction lag enabled free_wheeling adaptation",
            string.Join(' ', Lv2Plugin.PortsOf(plugin, controls).Select(Turtle.SymbolOf)));
        Assert.Equal(Delayed(input, host.Playing.Latency), output);
    }

    [Fact]
    public void TheChecksumIsCrc32C() => Assert.Equal(0xE3069283, Checksum.Of("123456789"u8));

    private static IEnumerable<string> Describe(Plugin plugin)
    {
        Declared[] controls = plugin.Controls(new TextureFolder(""));
        yield return $"{LadspaPlugin.LabelOf(plugin)} {LadspaPlugin.UniqueIdOf(plugin)} {Lv2Plugin.UriOf(plugin)} "
            + $"{ClapFactory.IdOf(plugin)} {Vst3Factory.ClassIdOf(plugin)}";
        yield return $"{plugin.Id} lv2: "
            + string.Join(' ', Lv2Plugin.PortsOf(plugin, controls).Select(Turtle.SymbolOf));
        yield return $"{plugin.Id} ladspa: "
            + string.Join(", ", Port.List(plugin, controls).Select(LadspaPlugin.NameOf));

        // VST3 automation is stored as a knob's position, so a range is part of the identity.
        foreach (Declared control in plugin.Channels == 1 ? controls.Concat(plugin.Meters) : [])
        {
            yield return $"{plugin.Variant} {control.Id}: {control.Number}, {control.Minimum} to {control.Maximum}";
        }
    }
}
