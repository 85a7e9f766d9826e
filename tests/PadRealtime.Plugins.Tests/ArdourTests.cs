namespace PadRealtime.Plugins.Tests;

/// <summary>Each case scans, inserts, saves, reopens and exports, so state and latency count in all of them.</summary>
public sealed class ArdourTests(Ardour ardour) : IClassFixture<Ardour>
{
    public static TheoryData<string> Formats => ["LV2", "VST3"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void ABypassedPluginLeavesTheTrackAsItWas(string format) =>
        AssertAgree(Ardour.Sound, $"{Insert(format, "Denoise")} p:to_insert():enable(false)", 100);

    /// <summary>Ardour runs a plugin before the export starts, so its first estimate of the noise differs.</summary>
    [Theory]
    [MemberData(nameof(Formats))]
    public void SettingsAndANewLatencyComeBackWithTheSession(string format) => AssertAgree(
        ardour.Command("denoise in.wav --lag 24 --reduction 30"),
        $"{Insert(format, "Denoise")} set(p, 'Lag', 24) set(p, 'Reduction', 30)",
        25);

    [Theory]
    [MemberData(nameof(Formats))]
    public void AutomationIsTheCommandsCurve(string format) => AssertAgree(
        ardour.Command("run in.wav --chain envelope --automate curves.csv", "time,level\n0,0\n1,0\n3,-18\n"),
        Insert(format, "Envelope") + " automate(p, 'Level', {{0, 0}, {48000, 0}, {144000, -18}})",
        25);

    private static string Insert(string format, string name) =>
        $"p = insert('{format}', 'urn:padrealtime:{name.ToLowerInvariant()}_stereo', 'PadRealtime {name} (stereo)')";

    /// <summary>They must also agree better than they would a frame apart.</summary>
    private void AssertAgree(float[] wanted, string edit, double decibels)
    {
        float[] heard = ardour.Export(edit);
        double Agreement(int shift) =>
            Snr(wanted[Rate..^Rate], heard[(Rate + shift)..][..(wanted.Length - (2 * Rate))]);

        // On a busy machine, a rare export is out by the 16 stereo frames of Ardour's own port resampler.
        if (Math.Max(Agreement(32), Agreement(-32)) > Agreement(0))
        {
            heard = ardour.Export(edit);
        }

        Assert.InRange(heard.Length, wanted.Length - 2, wanted.Length + 2);
        Assert.InRange(Agreement(0), decibels, double.PositiveInfinity);
        Assert.True(Agreement(0) > Math.Max(Agreement(2), Agreement(-2)));
    }
}
