namespace PadRealtime.Plugins.Tests;

/// <summary>
/// The scripts that the first release had users paste, which put the LADSPA plugin into a sound server.
/// </summary>
public sealed class SoundServerTests : IDisposable
{
    private readonly Sandbox _home = new();

    public SoundServerTests() => _home.Run("pad plugins install");

    public void Dispose() => _home.Dispose();

    [Fact]
    public void PulseAudiosStillWorksAndTheCommandRemovesIt()
    {
        using var server = new SoundServer(_home, "pulseaudio");
        _home.Run(Script("pulseaudio1.sh"));
        AssertDenoises(server);

        _home.Run("pad microphone off");
        Assert.Empty(server.Modules);
    }

    [Fact]
    public void PipeWiresStillWorksAndTheCommandNamesIt()
    {
        using var server = new SoundServer(_home, "pipewire");
        _home.Run($"systemctl() {{ :; }}\n{Script("pipewire1.sh")}");
        server.Start();
        AssertDenoises(server);

        Assert.Contains("pad-microphone.conf", _home.Run("! pad microphone on"));
    }

    private static string Script(string name) => File.ReadAllText(Kept.PathOf($"Kept/{name}"));

    private static void AssertDenoises(SoundServer server)
    {
        float[] spoken = Voice(4);
        (double pauses, double peaks) = SoundServer.Change(spoken, server.Hear(spoken));
        Assert.InRange(pauses, -22, -10);
        Assert.InRange(peaks, -2, 2);
    }
}
