using PadRealtime.Tests.Shared.Scenes;

namespace PadRealtime.Plugins.Tests;

/// <summary><c>pad microphone</c>, against private servers.</summary>
public sealed class MicrophoneTests : IDisposable
{
    private readonly Sandbox _home = new();

    public static TheoryData<string> Servers => ["pulseaudio", "pipewire"];

    /// <summary>A second of hiss, and then a voice in it.</summary>
    private static float[] Spoken { get; } = Speak();

    [Theory]
    [MemberData(nameof(Servers))]
    public void ANoisyVoiceComesOutCleanAndOffLeavesNothing(string kind)
    {
        using var server = new SoundServer(_home, kind);
        Assert.Equal("off\n", _home.Run("pad microphone status"));
        Assert.Contains("listening to mic ", _home.Run("pad microphone on"));
        Assert.Contains("Description: Denoised microphone", _home.Run("pactl list sources"));
        server.MakeDefault("pad_microphone");
        AssertFalls(server.Hear(Spoken), 25, 47);

        // Programs that are listening stay connected through a change of settings.
        string source = _home.Run("pactl list short sources | grep pad_microphone | cut -f1");
        Assert.Contains("reduction=10 keep=speech", _home.Run("pad microphone on --reduction 10 --at-login"));
        Assert.Equal(source, _home.Run("pactl list short sources | grep pad_microphone | cut -f1"));
        AssertFalls(server.Hear(Spoken), 8, 11);

        Assert.Equal("off\n", _home.Run("pad microphone off"));
        Assert.Empty(server.Modules);
        Assert.Equal("off\n", _home.Run("pad microphone status; find .config -name 'autostart' -o -name 'pad*'"));
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public void AsTheDefaultItOutlastsItsMicrophoneAndNeverHearsItself(string kind)
    {
        using var server = new SoundServer(_home, kind);
        server.Plug("laptop");
        server.MakeDefault("mic");
        _home.Run("pad microphone on");
        server.MakeDefault("pad_microphone");

        server.Unplug("mic");
        WaitFor("listening to laptop ");
        server.Unplug("laptop");
        WaitFor("silent until a microphone");
        Assert.DoesNotContain("application.process.binary = \"dotnet\"", _home.Run("pactl list source-outputs"));

        server.Plug("mic");
        WaitFor("listening to mic ");
        AssertFalls(server.Hear(Spoken), 25, 47);
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public void ItStartsAtLoginAndComesBackWithTheServer(string kind)
    {
        using var server = new SoundServer(_home, kind);
        _home.Run("pad microphone on --source mic --keep sound --at-login; cp -r .config kept; pad microphone off");
        _home.Run("cp -r kept/. .config");
        _home.Start("sed -n 's/^Exec=/exec /p' .config/autostart/pad-microphone.desktop | sh");
        WaitFor("reduction=18 keep=sound");

        server.Start();
        _home.WaitUntil("pactl list short sources | grep -q pad_microphone");
        WaitFor("listening to mic ");
        AssertFalls(server.Hear(Spoken), 12, 19);
    }

    [Fact]
    public void ARefusalNamesItsCauseAndChangesNothing()
    {
        _home.Variables["PULSE_SERVER"] = $"unix:{_home["nothing"]}";
        Assert.Contains("no sound server answers", _home.Run("! pad microphone on --at-login"));
        Assert.Equal("off already\n", _home.Run("pad microphone off"));

        using var server = new SoundServer(_home, "pulseaudio");
        Assert.Contains("the choices are mic_room.monitor", _home.Run("! pad microphone on --source webcam"));
        Assert.Empty(server.Modules);
        _home.Run("pad microphone on");
        Assert.Contains("name a real one", _home.Run("! pad microphone on --source pad_microphone"));
        WaitFor("listening to mic ");
    }

    public void Dispose()
    {
        _home.Run("pad microphone off");
        _home.Dispose();
    }

    private static float[] Speak()
    {
        float[] voice = new float[Studio.Length];
        Studio.Add(voice, new Studio(1_000_000, Rate).Speech(start: 0), -26);
        return White(Rate + voice.Length, 1, rms: 0.005).Plus([.. new float[Rate], .. voice]);
    }

    private static void AssertFalls(float[] heard, double least, double most)
    {
        (double pauses, double peaks) = SoundServer.Change(Spoken, heard);
        Assert.InRange(-pauses, least, most);
        Assert.InRange(peaks, -3, 2);
    }

    private void WaitFor(string words) => _home.WaitUntil($"pad microphone status | grep -q '{words}'");
}
