namespace PadRealtime.Plugins.Tests;

public sealed class LoadingTests
{
    /// <summary>Each instance renders on its own thread while the next ones are being made.</summary>
    [Theory]
    [InlineData("clap")]
    [InlineData("vst3")]
    [InlineData("lv2")]
    [InlineData("ladspa")]
    [InlineData("clap", "vst3", "lv2", "ladspa", "vst3")]
    public void ThirtyTwoInstancesKeepToThemselves(params string[] formats)
    {
        using var host = new Driver();
        float[][] inputs = [.. Enumerable.Range(0, 32).Select(seed => Voice(0.5, Rate, channels: 2, seed))];
        List<Func<float[]>> renders = [];
        foreach ((int index, float[] input) in inputs.Index())
        {
            string kind = Installation.Kinds[index % 4];
            host.Open(formats[index % formats.Length], kind, channels: 2);
            host.Match(index % 8 < 4 ? Plain(kind) : Adjusted(kind));
            host.UseBlocks(isInPlace: index % 3 == 0, 16 + index);
            host.Start();
            renders.Add(host.BeginRender(input));
        }

        foreach ((int index, float[] input) in inputs.Index())
        {
            string kind = Installation.Kinds[index % 4];
            AssertSame((index % 8 < 4 ? Plain(kind) : Adjusted(kind)).Stream(input, Rate, 2), renders[index]());
        }
    }

    /// <summary>The library is closed after each turn, with a worker that may still be building.</summary>
    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void LoadingAndUnloadingInALoopLeavesNoThreads(string format)
    {
        using var host = new Driver();
        float[] input = Voice(0.1), expected = Plain("resynth").Stream(input);
        int Threads() => Directory.GetDirectories($"/proc/{host.Id}/task").Length;
        for (int turn = 0; turn < 40; turn++)
        {
            host.Open(format, "resynth");
            host.Start();
            AssertSame(expected, host.Render(input));
            host["Seed"] = 2;
            host.Render(input[..64]);
            host.Close();
        }

        // The runtime keeps a finaliser thread, and the collector may keep one.
        Assert.True(SpinWait.SpinUntil(() => Threads() <= 3, 30_000), $"{Threads()} threads are left.");
        Assert.Empty(host.Errors);
    }

    [Theory]
    [InlineData("qemu64", "clap")]
    [InlineData("core2duo", "ladspa")]
    [InlineData("Nehalem", "vst3")]
    [InlineData("Nehalem", "clap")]
    [InlineData("SandyBridge", "lv2")]
    [InlineData("Nehalem", "ladspa")]
    public void AnOlderProcessorGivesTheSameSound(string processor, string format)
    {
        using var host = new Driver($"qemu-x86_64 -cpu {processor}");
        float[] input = Voice(0.3, 16_000);
        foreach (string kind in Installation.Kinds)
        {
            host.Open(format, kind);
            host.Start(16_000);
            AssertSame(Plain(kind).Stream(input, 16_000), host.Render(input), decibels: -60);
        }
    }

    [Fact]
    public void EveryFormatLoadsInOneHostWith16GBOfAddresses()
    {
        using var host = new Driver($"prlimit --as={16L << 30}");
        foreach (string format in Installation.Formats)
        {
            host.Open(format, "denoise");
            host.Start();
            AssertSame(Plain("denoise").Stream(Voice(0.2)), host.Render(Voice(0.2)));
        }
    }
}
