using System.Diagnostics;

namespace PadRealtime.Plugins.Tests;

/// <summary>Runs the code blocks of docs/virtual-microphone.md, as they stand, against private servers.</summary>
public sealed class VirtualMicrophoneTests : IDisposable
{
    private const string Raw = "--raw --format=float32le --channels=1 --rate=48000";

    private static readonly string[] Blocks =
    [
        .. File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "virtual-microphone.md"))
            .Split("```sh\n").Skip(1).Select(block => block.Split("```")[0]),
    ];

    private static readonly float[] Spoken = Voice(4);

    private readonly Sandbox _home = new();
    private readonly Stack<Process> _servers = [];

    public VirtualMicrophoneTests()
    {
        Assert.Equal(6, Blocks.Length);
        _home.Run(Blocks[0]);
        _home.WriteFloats("in.f32", Spoken);
    }

    [Fact]
    public void PulseAudio()
    {
        (string add, string keep, string undo) = (Blocks[1], Blocks[2], Blocks[3]);
        using var server = new VirtualMicrophone();
        foreach ((string name, string value) in server.Environment)
        {
            _home.Variables[name] = value;
        }

        string Modules() => _home.Run("pactl list short modules | cut -f2-");
        string before = Modules();
        _home.Run(add);
        Assert.Contains("Description: Denoised microphone", _home.Run("pactl list sources"));
        _home.Run("pactl set-default-source pad_microphone");
        AssertDenoises(
            $"exec parec --latency-msec=100 {Raw} out.f32",
            $"paplay -d mic --latency-msec=200 {Raw} in.f32");

        string added = Modules();
        _home.Run(add + keep);
        Assert.Equal(added, Modules());
        server.Stop();
        server.Start();
        _home.Run("sed -n 's/^Exec=//p' ~/.config/autostart/*.desktop | sh -e");
        Assert.Equal(added, Modules());

        _home.Run(undo);
        Assert.Equal(before, Modules());
        Assert.Empty(_home.Run("find ~/.local/bin ~/.config/autostart -type f"));
    }

    [Fact]
    public void PipeWire()
    {
        (string add, string undo) = (Blocks[4], Blocks[5]);
        SetUpPipeWire();
        Restart(add);
        _home.WaitUntil("pw-cli ls Node | grep -q 'Denoised microphone'");

        // PipeWire ignores a control whose name it does not know.
        string controls = _home.Run("pw-cli enum-params pad_noisy Props");
        string[] names = add.Split('\n').Single(line => line.Contains("control =")).Split('"');
        Assert.All([names[1], names[3]], name => Assert.Contains($"\"denoise:{name}\"", controls));

        // As the default input, it must not listen to itself.
        _home.Run("""pw-metadata 0 default.configured.audio.source '{ "name": "pad_microphone" }' Spa:String:JSON""");
        _home.WaitUntil("pw-metadata 0 default.audio.source | grep -q pad_microphone");
        AssertDenoises(
            "exec pw-record --format f32 --channels 1 --rate 48000 - >out.f32",
            "pw-play --target stage --format f32 --channels 1 --rate 48000 - <in.f32");

        Restart(undo);
        Assert.DoesNotContain("pad_", _home.Run("pw-cli ls Node"));

        // The sound server outlives the plugin's removal.
        _home.Run("pad plugins uninstall");
        Restart(add);
        Assert.DoesNotContain("pad_", _home.Run("pw-cli ls Node"));
    }

    public void Dispose() => _home.Dispose();

    /// <summary>Gives PipeWire a microphone that hears what is played to "stage", and no hardware or bus.</summary>
    private void SetUpPipeWire()
    {
        _home.Variables["DBUS_SESSION_BUS_ADDRESS"] = $"unix:path={_home["no-bus"]}";
        _home.Variables["DBUS_SYSTEM_BUS_ADDRESS"] = $"unix:path={_home["no-bus"]}";
        _home.Run("""
            mkdir -p .config && cd .config
            mkdir -p pipewire/pipewire.conf.d wireplumber/main.lua.d wireplumber/bluetooth.lua.d
            echo 'load_module("metadata") device_defaults.enable()' > wireplumber/main.lua.d/90-enable-all.lua
            echo > wireplumber/bluetooth.lua.d/90-enable-all.lua
            echo 'context.properties = { default.clock.min-quantum = 2048 default.clock.quantum = 2048 }
            context.modules = [ { name = libpipewire-module-loopback args = {
                audio.position = [ MONO ]
                capture.props = { node.name = stage media.class = Audio/Sink }
                playback.props = { node.name = mic media.class = Audio/Source priority.session = 2000 }
            } } ]' > pipewire/pipewire.conf.d/mic.conf
            """);
    }

    /// <summary>Runs a block, and starts the servers in place of the systemd that it asks to.</summary>
    private void Restart(string block)
    {
        Assert.Equal("--user restart pipewire\n", _home.Run($"systemctl() {{ echo \"$*\"; }}\n{block}"));
        while (_servers.TryPop(out Process? server))
        {
            server.Kill();
            server.WaitForExit();
        }

        _servers.Push(_home.Start("exec pipewire 2>pipewire.log"));
        _home.WaitUntil("pw-cli ls Node | grep -q stage");
        _servers.Push(_home.Start("exec wireplumber 2>wireplumber.log"));
        _home.WaitUntil("pw-metadata 0 default.audio.source | grep -q mic");
    }

    private void AssertDenoises(string record, string play)
    {
        Process recorder = _home.Start(record);
        _home.WaitUntil("[ -s out.f32 ]");
        _home.Run(play);
        recorder.Kill();
        recorder.WaitForExit();

        (double noise, double signal) = Levels(_home.ReadFloats("out.f32"));
        (double noiseBefore, double signalBefore) = Levels(Spoken);
        Assert.InRange(noise - noiseBefore, -22, -10);
        Assert.InRange(signal - signalBefore, -2, 2);
    }

    /// <summary>
    /// The levels of the pauses and of the bursts in dB. A busy machine drops sound, so silence is left out and nothing
    /// needs to line up.
    /// </summary>
    private static (double Noise, double Signal) Levels(float[] samples)
    {
        double[] levels = [.. samples.Chunk(480).Select(x => Decibels(x.Rms())).Where(level => level > -90).Order()];
        Assert.True(levels.Length > 100, "Less than a second was heard.");
        return (levels[levels.Length / 4], levels[levels.Length * 9 / 10]);
    }
}
