using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

public sealed class ControlTests
{
    [Theory]
    [MemberData(nameof(Cases.FormatsWithStateAndKinds), MemberType = typeof(Cases))]
    public void ControlsAreTheLibrarysParameters(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind);
        Control[] controls = [.. host.Controls.Where(control => !control.IsMeter)];
        Assert.Equal(new Control("Bypass", 0, 1, 0, true, true, false), controls.Single(control => control.IsBypass));
        Assert.Distinct(controls.Select(control => control.Name));
        Processor plain = Plain(kind);
        foreach (Parameter parameter in plain.Parameters.Except(plain.SideChain?.Parameters ?? [])
            .Where(parameter => parameter.Id != "freeze-at"))
        {
            Control control = controls.Single(control => control.Name == parameter.Name);
            Assert.Equal(parameter.IsLive || format == "vst3", control.IsAutomatable);
            Assert.Equal(parameter.Default, control.Default, 1e-5);
            Assert.Equal(parameter.Default, host[parameter.Name], 1e-5);
            Assert.Equal(parameter.Minimum, control.Minimum, 1e-5);
            if (!parameter.IsInteger)
            {
                Assert.Equal(parameter.Maximum, control.Maximum, 1e-5);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void TextReadsBackAsItsValue(string format)
    {
        using var host = new Driver();
        foreach (string kind in Installation.Kinds)
        {
            host.Open(format, kind);
            foreach (Control control in host.Controls)
            {
                foreach (double value in (double[])[control.Minimum, control.Default, control.Maximum])
                {
                    Assert.Equal(value, host.Parse(control.Name, host.Text(control.Name, value)) ?? double.NaN, 1e-5);
                }

                Assert.Null(host.Parse(control.Name, "nonsense"));
            }
        }

        host.Open(format, "denoise");
        Assert.StartsWith("12.5", host.Text("Reduction", 12.5));
        Assert.Equal(12.5, host.Parse("Reduction", "12.5 dB"));
        Assert.Equal(["off", "on"], host.Choices("Learn"));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsAndKinds), MemberType = typeof(Cases))]
    public void ValuesOutOfRangeDoNoHarm(string format, string kind)
    {
        using var host = new Driver();
        host.Open(format, kind);
        host.Start(16_000, isOffline: true);
        foreach (double value in (double[])[1e30, -1e30, double.NaN])
        {
            foreach (Control control in host.Controls.Where(control => !control.IsMeter && control.Name != "Bypass"))
            {
                host[control.Name] = value;
            }

            Assert.DoesNotContain(host.Render(Voice(0.1, 16_000)), sample => !float.IsFinite(sample));
        }

        Assert.Empty(host.Errors);
    }

    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void TheEnvelopeIsAControlOutput(string format)
    {
        using var host = new Driver();
        host.Open(format, "envelope");
        host.Start();
        host.Render(White(Rate, seed: 1, rms: 0.1));
        Assert.True(host.Controls.Single(control => control.Name == "Envelope").IsMeter);
        Assert.InRange(host["Envelope"], 0.09, 0.11);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithEvents), MemberType = typeof(Cases))]
    public void ANewLagAsksTheHostToRestart(string format)
    {
        using var host = new Driver();
        host.Open(format, "denoise");
        host.Start();
        float[] input = Voice(0.3);
        host.Render(input);
        int before = host.Latency;
        host["Reduction"] = 30;
        Assert.Equal(0, host.Restarts);

        host["Lag"] = 16;
        Assert.True(SpinWait.SpinUntil(() => host.Restarts > 0, 30_000));
        host.Stop();
        host.Start();
        Processor library = Plain("denoise").With("reduction=30 lag=16");
        AssertSame(library.Stream(input), host.Render(input));
        Assert.Equal(library.Latency, host.Latency);
        Assert.NotEqual(before, host.Latency);
    }

    /// <summary>A host that does not restart must still be told the truth.</summary>
    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void TheReportedLatencyIsWhatIsHeardAfterANewLag(string format)
    {
        using var host = new Driver();
        host.Open(format, "denoise");
        host["Bypass"] = 1;
        host.Start();
        float[] input = Voice(0.2);
        host.Render(input);
        int before = host.Latency;
        host["Lag"] = 16;
        Assert.True(SpinWait.SpinUntil(
            () =>
            {
                float[] output = host.Render(input);
                return (host.Latency != before || host.Restarts > 0)
                    && output.AsSpan(4800).SequenceEqual(Delayed(input, host.Latency).AsSpan(4800));
            },
            30_000));
    }

    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void AWorkerBringsInANewPresetWhileItPlays(string format)
    {
        using var host = new Driver();
        host.Open(format, "texture");
        host.Start();
        host.Render(new float[4800]);
        Processor library = Plain("texture").With("preset=wind");
        host.Match(library);

        // When it arrives is up to the worker, but it then plays as the library's does from its start.
        float[] landmark = library.Stream(new float[4000])[^64..];
        float tolerance = landmark.Max(MathF.Abs) / 1000;
        List<float> heard = [];
        bool IsLandmark(int at) => landmark.Index().All(x => Math.Abs(heard[at + x.Index] - x.Item) < tolerance);
        Assert.True(SpinWait.SpinUntil(
            () =>
            {
                heard = [.. heard.TakeLast(landmark.Length), .. host.Render(new float[4800])];
                return Enumerable.Range(0, heard.Count - landmark.Length).Any(IsLandmark);
            },
            30_000));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void OfflineANewPresetComesInAtOnce(string format)
    {
        using var host = new Driver();
        host.Open(format, "texture");
        host.Start(isOffline: true);
        float[] silence = new float[9600], rain = Plain("texture").Stream([.. silence, .. silence]);
        host.Render(silence);
        Processor library = Plain("texture").With("preset=wind");
        host.Match(library);
        float[] output = host.Render(silence);
        AssertSame(rain[9600..9610], output[..10], decibels: -15);
        AssertSame(library.Stream(silence)[2400..], output[2400..]);
    }
}
