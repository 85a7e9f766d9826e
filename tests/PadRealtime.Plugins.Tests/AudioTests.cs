using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

public sealed class AudioTests
{
    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void DefaultsGiveTheLibrarysSamplesAndLatency(string format, string kind)
    {
        using var host = new Driver();
        foreach (int channels in (int[])[1, 2])
        {
            int inputs = kind == "texture" && format is "lv2" or "ladspa" ? 0 : channels;
            Assert.Equal([inputs, channels], host.Open(format, kind, channels));
            host.Start();
            (Processor library, float[] input) = (Plain(kind), Voice(0.6, Rate, channels));
            AssertSame(library.Stream(input, Rate, channels), host.Render(input));
            Assert.Equal(library.Latency, host.Latency);
        }

        Assert.Empty(host.Errors);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void SettingsActFromTheFirstSampleInPlaceAndInOddBlocks(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind, channels: 2);
        (Processor library, float[] input) = (Adjusted(kind), Voice(0.6, Rate, channels: 2));
        host.Match(library);
        host.UseBlocks(isInPlace: true, 0, 1, 37, 0, 0, 513, 8192, 3, 1023);
        host.Start();
        AssertSame(library.Stream(input, Rate, channels: 2), host.Render(input));
    }

    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void KeepingSpeechGivesTheLibrarysDepthAndVoiceActivity(string format)
    {
        using var host = new Driver();
        host.Open(format, "denoise");
        host["Keep"] = 1;
        foreach (int rate in (int[])[1234, 768_000, Rate])
        {
            (Processor library, float[] input) = (Plain("denoise").With("keep=speech"), Voice(0.7, rate));
            host.Start(rate);
            AssertSame(library.Stream(input, rate), host.Render(input), decibels: -50);
            Assert.Equal(library.Meters.Single().Value, host["Voice activity"], 0.01);
            host.Stop();
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void AnyRateWorks(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind);
        foreach (int rate in (int[])[1234, 8000, 22_051, 44_100, 192_000, 768_000])
        {
            (Processor library, float[] input) = (Plain(kind), Voice(0.3, rate));
            host.Start(rate + 0.25);
            AssertSame(library.Stream(input, rate), host.Render(input));
            Assert.Equal(library.Latency, host.Latency);
            host.Stop();
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void ActivatingAgainForgetsTheSoundBefore(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind);
        host.Start();
        float[] input = Voice(0.3), first = host.Render(input);
        host.Stop();
        host.Start();
        Assert.Equal(first, host.Render(input));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void BrokenInputLeavesTheOutputFinite(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind, channels: 2);
        host.Start();
        float[] input = Voice(0.5, Rate, channels: 2);
        (input[1000], input[2001], input[3000]) = (float.NaN, float.PositiveInfinity, float.MinValue);
        Assert.DoesNotContain(host.Render(input), sample => !(Math.Abs(sample) < 2));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void BypassGivesTheInputAtTheReportedLatency(string format, string kind)
    {
        using var host = new Driver();
        bool hasInput = host.Open(format, kind, channels: 2)[0] > 0;
        host.UseBlocks(isInPlace: true, 333);
        host.Start();
        float[] input = Voice(0.8, Rate, channels: 2), wet = Plain(kind).Stream(input, Rate, channels: 2);
        float[] output = host.Render(input, new(10_001, "Bypass", 1), new(20_001, "Bypass", 0));
        float[] dry = hasInput ? Delayed(input, 2 * host.Latency) : new float[input.Length];
        Assert.Equal(dry[24_000..40_002], output[24_000..40_002]);
        AssertSame(wet[..20_002], output[..20_002]);
        AssertSame(wet[44_000..], output[44_000..]);

        // The switch is a fade, which has barely begun after 20 frames.
        AssertSame(wet[..20_042], output[..20_042], decibels: -15);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void AutomationActsAtItsFrame(string format, string kind)
    {
        (string first, string second) = kind switch
        {
            "denoise" => ("Dry", "Residual"),
            "envelope" => ("Depth", "Signal"),
            "texture" => ("Level", "Depth"),
            _ => ("Width", "Freeze"),
        };

        // Several changes share a block, and others lie on its first and its last frame.
        Change[] changes =
        [
            new(4096, first, 1), new(9001, first, 0.5), new(9002, second, 1), new(9777, first, 0),
            new(16_383, second, 0),
        ];
        using var host = new Driver();
        host.Open(format, kind, channels: 2);
        host.UseBlocks(isInPlace: false, 4096);
        host.Start();
        float[] input = Voice(0.5, Rate, channels: 2);
        AssertSame(Plain(kind).Stream(input, Rate, channels: 2, changes), host.Render(input, changes));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void AResetDropsTheSoundInside(string format)
    {
        float[] input = Voice(0.3);
        foreach (string kind in (string[])["denoise", "envelope"])
        {
            using var host = new Driver();
            host.Open(format, kind);
            host.Start();
            host.Render(input);
            host.Reset();

            // In real time the delay is muted rather than cleared, so a trace of the last frame gets past.
            Assert.InRange(host.Render(new float[input.Length]).Max(MathF.Abs), 0, input.Max(MathF.Abs) / 10);

            host.Stop();
            host.Start(isOffline: true);
            float[] first = host.Render(input);
            host.Reset();
            Assert.Equal(first, host.Render(input));
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void BypassStartsAtItsVeryFrame(string format)
    {
        using var host = new Driver();
        host.Open(format, "resynth");
        host.Start();
        float[] input = Voice(0.4), steady = host.Render(input);
        host.Stop();
        host.Start();
        Assert.Equal(12_345, steady.AsSpan().CommonPrefixLength(host.Render(input, new Change(12_345, "Bypass", 1))));
    }
}
