using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PadRealtime.Tests.Shared;

/// <summary>
/// A private PulseAudio server whose default microphone hears what a test plays, and whose default speaker can be
/// recorded. Both are mono at 48 kHz. It needs the pulseaudio and pulseaudio-utils packages, and fails without them.
/// </summary>
internal sealed class VirtualMicrophone : IDisposable
{
    public const int SampleRate = 48_000;

    private static readonly string[] RawFloats =
        ["--raw", "--format=float32le", "--channels=1", $"--rate={SampleRate}"];

    private readonly string _home = Directory.CreateTempSubdirectory("pad-pulse").FullName;
    private readonly List<Process> _processes = [];
    private Process? _server;

    public VirtualMicrophone()
    {
        Environment = new Dictionary<string, string>
        {
            ["PULSE_SERVER"] = $"unix:{Socket}",
            ["PULSE_RUNTIME_PATH"] = _home,
            ["PULSE_STATE_PATH"] = _home,
            ["PULSE_COOKIE"] = Path.Combine(_home, "cookie"),
            ["JACK_NO_START_SERVER"] = "1",
        };
        Start();
    }

    /// <summary>The variables that lead a process to this server.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; }

    private string Socket => Path.Combine(_home, "socket");

    /// <summary>Starts the server again after <see cref="Stop"/>, and returns once it answers.</summary>
    public void Start()
    {
        const string Sink = "module-null-sink rate=48000 channels=1 format=float32le norewinds=1";
        string script = Path.Combine(_home, "server.pa");
        File.Delete(Socket);
        File.WriteAllLines(script,
        [
            $"load-module {Sink} sink_name=mic sink_properties=device.description=Stage",
            $"load-module {Sink} sink_name=speaker sink_properties=device.description=Hall",
            "set-default-source mic.monitor",
            "set-default-sink speaker",
            $"load-module module-native-protocol-unix socket={Socket} auth-anonymous=1",
        ]);
        _server = Launch(
            "pulseaudio",
            ["-n", "-F", script, "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm=yes"]);
        if (!SpinWait.SpinUntil(() => File.Exists(Socket) || _server.HasExited, 20_000) || _server.HasExited)
        {
            throw new InvalidOperationException("PulseAudio did not start.");
        }

        Finish(Launch("pactl", ["info"]));
    }

    /// <summary>Kills the server, as a crash would.</summary>
    public void Stop() => Kill(_server!);

    /// <summary>Makes the default microphone one that hears raw floats as they are written to the path.</summary>
    public string AddPipe()
    {
        string path = Path.Combine(_home, "pipe");
        string settings = $"source_name=pipe file={path} format=float32le rate={SampleRate} channels=1";
        Finish(Launch("pactl", ["load-module", "module-pipe-source", settings]));
        Finish(Launch("pactl", ["set-default-source", "pipe"]));
        return path;
    }

    /// <summary>Plays a WAV file into the microphone. The task ends when the sound has.</summary>
    public Task Play(string wavPath) => Play([wavPath]);

    /// <summary>Plays mono samples at <see cref="SampleRate"/> into the microphone.</summary>
    public Task Play(ReadOnlySpan<float> samples)
    {
        string path = Path.Combine(_home, Path.GetRandomFileName());
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(samples));
        return Play([.. RawFloats, path]);
    }

    /// <summary>Raw floats from the sink <c>mic</c> or <c>speaker</c> as they come, until the server stops.</summary>
    public Stream Monitor(string sink) =>
        Launch("parec", ["-d", $"{sink}.monitor", "--latency-msec=10", .. RawFloats]).StandardOutput.BaseStream;

    /// <summary>Returns what reaches the speaker while <paramref name="action"/> runs.</summary>
    public float[] RecordSpeaker(Action action)
    {
        var file = new FileInfo(Path.Combine(_home, Path.GetRandomFileName()));
        Process recorder = Launch("parec", ["-d", "speaker.monitor", "--latency-msec=50", .. RawFloats, file.FullName]);
        void RecordMore(double seconds)
        {
            long Length() => File.Exists(file.FullName) ? new FileInfo(file.FullName).Length : 0;
            long goal = Length() + (long)(seconds * SampleRate * sizeof(float));
            if (!SpinWait.SpinUntil(() => Length() > goal, 20_000))
            {
                throw new TimeoutException("parec records nothing.");
            }
        }

        RecordMore(0);
        action();
        RecordMore(0.2);
        Kill(recorder);
        return MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(file.FullName).AsSpan()).ToArray();
    }

    public void Dispose()
    {
        foreach (Process process in _processes)
        {
            Kill(process);
        }

        Directory.Delete(_home, recursive: true);
    }

    private static void Kill(Process process)
    {
        process.Kill();
        process.WaitForExit();
    }

    private static void Finish(Process process)
    {
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{process.StartInfo.FileName} ended with code {process.ExitCode}.");
        }
    }

    private Task Play(string[] arguments)
    {
        Process player = Launch("paplay", ["-d", "mic", "--latency-msec=200", .. arguments]);
        return Task.Factory.StartNew(
            () => Finish(player), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Starts a program that uses this server, and ends with it.</summary>
    public Process Launch(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["HOME"] = _home;
        foreach ((string name, string value) in Environment)
        {
            start.Environment[name] = value;
        }

        // What these tools print is far less than a pipe holds, so nothing reads it.
        Process process = Process.Start(start)!;
        lock (_processes)
        {
            _processes.Add(process);
        }

        return process;
    }
}
