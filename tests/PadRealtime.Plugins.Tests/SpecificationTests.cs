using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

/// <summary>What each format's specification asks for, where a lenient host would hide the lack.</summary>
public sealed class SpecificationTests
{
    [Fact]
    public void Vst3TakesALagThatComesOnlyThroughProcess()
    {
        using var host = new Driver();
        host.Open("vst3", "denoise");
        host.Start();
        int before = host.Latency;
        host.Render(Voice(0.1), new Change(100, "Lag", 16));
        Assert.True(SpinWait.SpinUntil(() => host.Restarts > 0, 30_000));
        Assert.Equal((1, 767), (host.Restarts, host.Latency));
        Assert.NotEqual(before, host.Latency);
    }

    [Fact]
    public void Vst3RestartsSeldomWhileLagIsDragged()
    {
        using var host = new Driver();
        host.Open("vst3", "envelope");
        host.Start();
        Assert.Equal(960, host.Latency);
        for (int lag = 21; lag <= 70; lag++)
        {
            host["Lag"] = lag;
        }

        Assert.True(SpinWait.SpinUntil(() => host.Restarts > 0 && host.Latency == 70 * 48, 30_000));
        Assert.InRange(host.Restarts, 1, 8);
    }

    [Fact]
    public void Vst3PointsAreJoinedByLines()
    {
        using var host = new Driver();
        host.Open("vst3", "envelope");
        host.Start();
        host.UseBlocks(isInPlace: false, 8000);
        float[] output = host.Render(Make(8000, _ => 0.5), new Change(7999, "Level", -40, IsReachedByLine: true));

        // The level's own glide of 20 ms leaves it up to 5 dB behind the line.
        Assert.InRange(Decibels(output[4000] / 0.5), -20, -15);
        Assert.InRange(Decibels(output[6000] / output[4000]), -10.5, -9.5);
    }

    [Fact]
    public void ClapMetersDoNotEditTheProject()
    {
        using var host = new Driver();
        host.Open("clap", "envelope");
        host.Start();
        host.Render(Voice(0.5));
        Assert.Equal(0, host.Edits);
    }

    [Fact]
    public void AnEmptyLv2StateForgetsWhatWasLearnt()
    {
        using var host = new Driver();
        host.Open("lv2", "denoise");
        host.Start(isOffline: true);
        byte[] fresh = host.Save();
        host.Render(Hum(Rate), new Change(0, "Learn", 1), new Change(40_000, "Learn", 0));
        Assert.NotEqual(fresh, host.Save());
        Assert.True(host.Load([]));
        Assert.Equal(fresh, host.Save());
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void AnInstanceSoundsNewWhateverOthersDidBeforeIt(string format, string kind)
    {
        using var host = new Driver();
        float[] input = Voice(0.6);
        foreach (string? learner in new[] { null, kind == "denoise" ? "Learn" : kind == "resynth" ? "Freeze" : null })
        {
            host.Open(format, kind);
            host.Start(isOffline: true);
            host.Render(Hum(Rate), learner is null ? [] : [new Change(30_000, learner, 1)]);
            host.Close();
        }

        Processor library = Plain(kind);
        host.Open(format, kind);
        host.Start();
        AssertSame(library.Stream(input), host.Render(input));
    }
}
