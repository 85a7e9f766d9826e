using System.Text.Json.Nodes;
using PadRealtime.Denoising;
using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

/// <summary>The host's streams give and take seven bytes at a time in all of these.</summary>
public sealed class StateTests
{
    private static readonly Change[] Learning = [new(0, "Learn", 1), new(40_000, "Learn", 0)];

    [Theory]
    [MemberData(nameof(Cases.FormatsWithStateAndKinds), MemberType = typeof(Cases))]
    public void SettingsSurvive(string format, string kind)
    {
        (Processor library, float[] input) = (Adjusted(kind), Voice(0.4));
        using var first = new Driver();
        first.Open(format, kind);
        first.Match(library);
        first.Start();
        byte[] state = first.Save();

        using var second = new Driver();
        second.Open(format, kind);
        Assert.True(second.Load(state));
        second.Start();
        Assert.All(first.Controls, control => Assert.Equal(first[control.Name], second[control.Name]));
        AssertSame(library.Stream(input), second.Render(input));
        Assert.Equal(state, second.Save());
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void ALearntProfileSurvivesAtAnyRate(string format)
    {
        var learner = new Denoiser();
        learner.Stream(Hum(Rate), Rate, 1, Learning);
        byte[] state = WithProfile(format);
        foreach (int rate in (int[])[Rate, 44_100, 96_000])
        {
            using var host = new Driver();
            host.Open(format, "denoise");
            Assert.True(host.Load(state));
            host.Start(rate);
            float[] input = Hum(rate), output = host.Render(input);
            AssertSame(new Denoiser { Profile = learner.Profile }.Stream(input, rate), output, decibels: -60);
            Assert.InRange(Decibels(output.Rms() / new Denoiser().Stream(input, rate).Rms()), -20, -6);
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void AProfileLoadedWhilePlayingIsUsed(string format)
    {
        using var host = new Driver();
        host.Open(format, "denoise");
        host.Start();
        float[] input = Hum(Rate);
        host.Render(input[..4800]);
        Assert.True(host.Load(WithProfile(format)));
        Assert.InRange(Decibels(host.Render(input).Rms() / new Denoiser().Stream(input).Rms()), -20, -6);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void AFrozenTextureSurvivesAtAnyRate(string format)
    {
        const int LearntAt = 16_000;
        float[] sound = [.. BandNoise(3 * LearntAt, 2000, 400, LearntAt, seed: 1).Select(x => x / 20)];
        float[] input = [.. sound, .. new float[3 * LearntAt]];
        var freeze = new Change(sound.Length, "Freeze", 1);
        using var first = new Driver();
        first.Open(format, "resynth");
        first.Start(LearntAt, isOffline: true);
        AssertSame(Plain("resynth").Stream(input, LearntAt, 1, freeze), first.Render(input, freeze), decibels: -40);
        byte[] state = first.Save();

        foreach (int rate in (int[])[LearntAt, 44_100])
        {
            using var host = new Driver();
            host.Open(format, "resynth");
            Assert.True(host.Load(state));
            host.Start(rate);
            float[] output = host.Render(new float[rate]);
            Assert.InRange(Decibels(output.Rms() / sound.Rms()), -3, 3);
            Assert.InRange(output.Zip(output.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0), 1700, 2400);
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void BadStateIsRefusedAndChangesNothing(string format)
    {
        byte[] good = WithProfile(format);
        using var host = new Driver();
        host.Open(format, "denoise");
        host.Load(good);
        host.Start();
        if (format != "lv2")
        {
            // An LV2 host sets the controls itself, whatever the plugin makes of the rest.
            host["Reduction"] = 7;
        }

        byte[] before = host.Save();
        foreach ((int index, Func<byte[], byte[]> damage) in Damages().Index())
        {
            bool isTaken = host.Load(StoredState.Edit(format, good, damage));
            Assert.False(isTaken && format != "lv2", $"Damage {index} was taken.");
            Assert.Equal(before, host.Save());
        }

        Assert.Contains("newer release", host.Errors);
        Assert.True(host.Load(StoredState.Edit(format, good, frame => Rewritten(frame, _ => { }))));
        Assert.Equal(good, host.Save());
    }

    [Fact]
    public void StateMovesBetweenFormatsAndLayoutsButNotKinds()
    {
        byte[] state = WithProfile("clap");
        using var host = new Driver();
        host.Open("vst3", "denoise", channels: 2);
        Assert.True(host.Load(state));
        Assert.Equal(state, host.Save());
        host.Open("vst3", "envelope");
        Assert.False(host.Load(state));
    }

    private static byte[] WithProfile(string format)
    {
        using var host = new Driver();
        host.Open(format, "denoise");
        host.Start();
        host.Render(Hum(Rate), Learning);
        return host.Save();
    }

    private static IEnumerable<Func<byte[], byte[]>> Damages()
    {
        yield return _ => [];
        yield return frame => frame[..3];
        yield return frame => frame[..StoredState.HeaderSize];
        yield return frame => frame[..^1];
        yield return frame => [.. frame[..4], 0xff, 0xff, 0xff, 0x7f, .. frame[8..]];
        yield return frame => [.. frame[..4], 0xff, 0xff, 0xff, 0xff, .. frame[8..]];
        yield return _ => StoredState.Frame("[]");
        yield return _ => StoredState.Frame(new string('[', 10_000));
        yield return frame => Rewritten(frame, json => json["version"] = 999);
        yield return frame => Rewritten(frame, json => json["learnt"]!["version"] = 999);
        yield return frame => Rewritten(frame, json => json["learnt"] = 5);
        yield return frame => Rewritten(frame, json => json["parameters"]!["dry"] = 1e9);
        yield return frame => Rewritten(frame, json => json["parameters"]!["residual"] = "maybe");
        var random = new Random(1);
        for (int turn = 0; turn < 20; turn++)
        {
            yield return frame =>
            {
                byte[] flipped = [.. frame];
                flipped[random.Next(frame.Length)] ^= (byte)(1 << random.Next(8));
                return flipped;
            };
        }
    }

    /// <summary>State with other contents and the right checksum.</summary>
    private static byte[] Rewritten(byte[] frame, Action<JsonNode> edit)
    {
        JsonNode json = JsonNode.Parse(StoredState.JsonOf(frame))!;
        edit(json);
        return StoredState.Frame(json.ToJsonString());
    }
}
