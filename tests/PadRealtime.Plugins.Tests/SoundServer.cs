using System.Diagnostics;

namespace PadRealtime.Plugins.Tests;

/// <summary>A private PulseAudio or PipeWire, with no hardware, whose microphones hear what a test plays.</summary>
internal sealed class SoundServer : IDisposable
{
    private const string Raw = "--raw --format=float32le --channels=1 --rate=48000";

    private readonly Sandbox _home;
    private readonly Stack<Process> _processes = [];
    private readonly bool _isPipeWire;

    public SoundServer(Sandbox home, string kind)
    {
        (_home, _isPipeWire) = (home, kind == "pipewire");
        home.Variables["DBUS_SESSION_BUS_ADDRESS"] =
            home.Variables["DBUS_SYSTEM_BUS_ADDRESS"] = $"unix:path={home["no-bus"]}";
        home.Variables["PULSE_SERVER"] = $"unix:{home["pulse/native"]}";
        home.Run("""
            mkdir -p pulse .config && cd .config
            mkdir -p pipewire/pipewire.conf.d wireplumber/main.lua.d wireplumber/bluetooth.lua.d
            echo 'load_module("metadata") device_defaults.enable()' > wireplumber/main.lua.d/90-enable-all.lua
            echo > wireplumber/bluetooth.lua.d/90-enable-all.lua
            echo 'context.properties = { default.clock.min-quantum = 1024 }' > pipewire/pipewire.conf.d/slow.conf
            """);
        Start();
    }

    public string Modules => _home.Run("pactl list short modules | cut -f2,3 | grep pad_ || true");

    /// <summary>Starts the server, or starts it again as after a crash, with the microphone <c>mic</c>.</summary>
    public void Start()
    {
        Dispose();
        _home.Run("rm -f pulse/native");
        if (_isPipeWire)
        {
            _processes.Push(_home.Start("exec pipewire 2>pipewire.log"));
            _home.WaitUntil("pw-cli info 0");
            _processes.Push(_home.Start("exec wireplumber 2>wireplumber.log"));
            _processes.Push(_home.Start("exec pipewire-pulse 2>pulse.log"));
        }
        else
        {
            _processes.Push(_home.Start("""
                exec pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes \
                    -L "module-native-protocol-unix socket=$HOME/pulse/native auth-anonymous=1" 2>pulse.log
                """));
        }

        _home.WaitUntil("pactl info");
        Plug("mic");
        MakeDefault("mic");
    }

    public void Plug(string name) => _home.Run($"""
        pactl load-module module-null-sink sink_name={name}_room rate=48000 channels=1 format=float32le norewinds=1
        pactl load-module module-remap-source source_name={name} master={name}_room.monitor \
            channels=1 channel_map=mono > {name}.module
        """);

    public void Unplug(string name) => _home.Run($"""
        pactl unload-module $(cat {name}.module)
        pactl unload-module $(pactl list short modules | grep sink_name={name}_room | cut -f1)
        """);

    public void MakeDefault(string source) =>
        _home.WaitUntil($"pactl set-default-source {source} && [ $(pactl get-default-source) = {source} ]");

    /// <summary>What comes out of <c>pad_microphone</c> while a sound is played into a microphone.</summary>
    public float[] Hear(float[] sound, string microphone = "mic")
    {
        _home.WriteFloats("in.f32", sound);
        _home.Run("rm -f out.f32");
        Process recorder = _home.Start($"exec parec -d pad_microphone --latency-msec=100 {Raw} out.f32");
        _home.WaitUntil("[ -s out.f32 ]");
        _home.Run($"paplay -d {microphone}_room --latency-msec=200 {Raw} in.f32");
        recorder.Kill();
        recorder.WaitForExit();
        return _home.ReadFloats("out.f32");
    }

    /// <summary>
    /// How much the pauses and the loud parts changed, in dB. A busy machine drops sound, so silence is left out and
    /// nothing needs to line up.
    /// </summary>
    public static (double Pauses, double Peaks) Change(float[] before, float[] after)
    {
        static (double Low, double High) Levels(float[] samples)
        {
            double[] levels =
                [.. samples.Chunk(480).Select(x => Decibels(x.Rms())).Where(level => level > -120).Order()];
            Assert.True(levels.Length > 100, "Less than a second was heard.");
            return (levels[levels.Length / 5], levels[levels.Length * 9 / 10]);
        }

        return (Levels(after).Low - Levels(before).Low, Levels(after).High - Levels(before).High);
    }

    public void Dispose()
    {
        while (_processes.TryPop(out Process? process))
        {
            process.Kill();
            process.WaitForExit();
        }
    }
}
