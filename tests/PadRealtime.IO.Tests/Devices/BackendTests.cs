using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Devices.Miniaudio;
using PadRealtime.IO.Devices.PortAudio;
using PadRealtime.IO.Running;
using PadRealtime.IO.Tests.Running;
using PadRealtime.Tests.Shared;
using PadRealtime.Threading;

namespace PadRealtime.IO.Tests.Devices;

/// <summary>The real back ends on a private PulseAudio server. Xruns are allowed: the machine may be busy.</summary>
public sealed partial class BackendTests : IDisposable
{
    private const int Rate = VirtualMicrophone.SampleRate;

    private readonly VirtualMicrophone _server = new();
    private readonly CancellationTokenSource _ctrlC = new();
    private readonly ConcurrentQueue<string> _messages = [];

    public BackendTests()
    {
        // Native code reads the process's real environment, of which .NET changes only a copy.
        foreach ((string name, string value) in _server.Environment)
        {
            Assert.Equal(0, setenv(name, value, overwrite: 1));
        }
    }

    public static TheoryData<string> Backends => ["portaudio", "miniaudio"];

    public void Dispose()
    {
        _ctrlC.Cancel();
        _ctrlC.Dispose();
        _server.Dispose();
        Use(null);
    }

    [Theory]
    [InlineData(null, "PortAudio", "pulse")]
    [InlineData("miniaudio", "miniaudio", "Monitor of Stage")]
    public void DevicesAreListedAndFoundByName(string? forced, string backend, string name)
    {
        Use(forced);
        IReadOnlyList<AudioDevice> devices = AudioDevices.List();
        Assert.All(devices, device => Assert.StartsWith(backend, device.Backend, StringComparison.Ordinal));
        Assert.Single(devices, device => device.IsDefaultInput);
        Assert.Single(devices, device => device.IsDefaultOutput);
        Assert.Equal(name, Microphone.Find(name.ToUpperInvariant()).Name);
    }

    [Fact]
    public void MiniaudioCanTellADevicesPresentRate()
    {
        using var backend = (MiniaudioBackend)MiniaudioBackend.Connect();
        Assert.Equal(Rate, backend.PresentRate(backend.Devices.First(each => each.Inputs > 0), Direction.Capture));
    }

    [Fact]
    public void AHostErrorOfPortAudioKeepsItsText()
    {
        using IAudioBackend backend = PortAudioBackend.Connect();

        // No device here fails on demand, so the library's own record is filled in.
        nint text = Marshal.StringToCoTaskMemUTF8("Device or resource busy.");
        unsafe
        {
            *PortAudioApi.Pa_GetLastHostErrorInfo() = new(8, new CLong(-16), text);
        }

        Assert.Equal("Device or resource busy (-16)", PortAudioBackend.Explain(PortAudioApi.UnanticipatedHostError));
    }

    [Fact]
    public void AnUnknownBackendIsRefused()
    {
        Use("asio");
        PadException refusal = Assert.Throws<PadException>(AudioDevices.List);
        Assert.Contains("PAD_BACKEND", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void WithoutAServerNoNullDevicePosesAsAMicrophone()
    {
        Use("miniaudio");
        _server.Stop();
        Assert.DoesNotContain(AudioDevices.List(), device => device.Backend.Contains("Null", StringComparison.Ordinal)
            || device.Name.Contains("zero samples", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void AFileReachesTheSpeaker(string backend)
    {
        Use(backend);
        var format = new StreamFormat(44_100, 2);
        var source = new MemorySource(TestSound.Tone(440, 44_100, 44_100, channels: 2), format);
        using var runner = new Runner(new AudioInput(source), new Probe(100).For(format)) { Speaker = Speaker.Find() };
        Assert.InRange(SecondsOfTone(_server.RecordSpeaker(() => Wait.For(Start(runner))), 440, Rate), 0.5, 1.01);
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void TheMicrophoneReachesTheSpeaker(string backend)
    {
        Use(backend);
        using Runner runner = Listen(Microphone.Find());
        runner.Speaker = Speaker.Find();
        float[] heard = _server.RecordSpeaker(() =>
        {
            Task run = Start(runner);
            PlayTone(runner, 440);
            _ctrlC.Cancel();
            Wait.For(run);
        });
        Assert.InRange(SecondsOfTone(heard, 440, Rate), 0.2, 1.01);
        Assert.Equal(0, runner.Statistics.AllocatedBytes);
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void TheAudioThreadIsRealTimeWhereThatIsAllowed(string backend)
    {
        // The kernel's own word: the 41st field is the policy, and 1 is SCHED_FIFO.
        static string Policy() => File.ReadAllText("/proc/thread-self/stat").Split(") ")[^1].Split(' ')[41 - 3];
        var chrt = new ProcessStartInfo("chrt", "--fifo 1 true") { RedirectStandardError = true };
        using Process trial = Process.Start(chrt)!;
        trial.WaitForExit();

        Use(backend);
        (Microphone microphone, string? policy) = (Microphone.Find(), null);
        Probe probe = new Probe(0) { OnBlock = () => policy ??= Policy() }.For(microphone.Format);
        using var runner = new Runner(new AudioInput(microphone), probe, new() { Seconds = 0.1 });
        Wait.For(Start(runner));
        Assert.Equal(trial.ExitCode == 0 ? "1" : "0", policy);
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void CaptureSurvivesARestartOfTheServer(string backend)
    {
        Use(backend);
        var sink = new MemorySink();
        using Runner runner = Listen(Microphone.Find(sampleRate: 16_000));
        runner.Sink = sink;
        Task run = Start(runner);
        PlayTone(runner, 440);
        _server.Stop();
        Wait.Until(() => !_messages.IsEmpty);
        _server.Start();
        Wait.Until(() => _messages.Count == 2);
        PlayTone(runner, 1000);
        _ctrlC.Cancel();
        Wait.For(run);

        Assert.InRange(SecondsOfTone([.. sink.Samples], 440, 16_000), 0.5, 1.01);
        Assert.InRange(SecondsOfTone([.. sink.Samples], 1000, 16_000), 0.5, 1.01);
        Assert.Collection(
            _messages,
            lost => Assert.Contains("was lost", lost, StringComparison.Ordinal),
            back => Assert.Contains("is back", back, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void TheLimitEndsADuplexRunWhoseServerNeverReturns(string backend)
    {
        Use(backend);
        using Runner runner = Listen(Microphone.Find(), seconds: 1);
        runner.Speaker = Speaker.Find();
        Task run = Start(runner);
        Wait.Until(() => runner.Statistics.Frames > 0);
        _server.Stop();
        Wait.For(run);
        Assert.Equal(Rate, runner.Statistics.Frames);
    }

    /// <summary>A close that hangs is left behind, so each loss would cost its threads and sockets for good.</summary>
    [Theory]
    [MemberData(nameof(Backends))]
    public void StreamsCloseAfterTheirServerHasDied(string backend)
    {
        Use(backend);
        DeviceChoice[] choices = [Microphone.Find().Choice, Speaker.Find().Choice];
        IAudioBackend connection = choices[0].Connect();
        IDeviceStream[] streams = [.. choices.Select(choice =>
        {
            int calls = 0;
            IDeviceStream stream = connection.Start(
                choice.Find(connection), choice.Direction, new(Rate, 1), 0.1, (_, _) => calls++);
            Wait.Until(() => calls > 0);
            return stream;
        })];
        _server.Stop();

        // The fault needs the streams' threads to have gone back to sleep.
        Thread.Sleep(500);
        Assert.All(streams, stream => Assert.True(Background.Run(stream.Dispose).EndsWithin(Wait.Limit)));
        connection.Dispose();
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);

    private static void Use(string? backend) => Environment.SetEnvironmentVariable("PAD_BACKEND", backend);

    /// <summary>Counts the hundredths of a second that hold the tone, at its level and nothing else.</summary>
    private static double SecondsOfTone(float[] sound, double hertz, int rate) =>
        sound.Chunk(rate / 100)
            .Count(piece => TestSound.Fit(piece, hertz, rate) is ( > 0.48 and < 0.52, < -30)) / 100.0;

    private Task Start(Runner runner) => Background.Run(() => runner.Run(_ctrlC.Token));

    private Runner Listen(Microphone microphone, double? seconds = null) =>
        new(
            new AudioInput(microphone),
            new Probe(100).For(microphone.Format),
            new() { Seconds = seconds, Notify = _messages.Enqueue });

    private void PlayTone(Runner runner, double hertz)
    {
        Wait.Until(() => runner.Statistics.Frames > 0);
        Wait.For(_server.Play(TestSound.Tone(hertz, Rate, Rate)));
    }
}
