using System.Collections.Concurrent;
using System.Diagnostics;
using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;
using PadRealtime.IO.Tests.Devices;
using PadRealtime.Threading;

namespace PadRealtime.IO.Tests.Running;

public sealed class LiveRunTests : IDisposable
{
    private const int Rate = 8000;
    private static readonly StreamFormat Mono = new(Rate, 1);

    private readonly CancellationTokenSource _ctrlC = new();
    private readonly ConcurrentQueue<string> _messages = [];

    public void Dispose()
    {
        _ctrlC.Cancel();
        _ctrlC.Dispose();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(480)]
    [InlineData(16_384)]
    public void ARecordingIsExactWhateverTheCallbacksSize(int block)
    {
        var system = new FakeSoundSystem("mic");
        Probe probe = new Probe(100).For(Mono);
        var (sink, tap) = (new MemorySink(), new RowTap(probe));
        using Runner runner = Listen(system, probe, sink, seconds: 1.5, block);
        runner.Taps.Add(tap);
        Task run = Start(runner);

        float[] sound = TestSound.Ramp(2 * Rate);
        FakeStream microphone = system.Running(Direction.Capture);
        microphone.Call([], xrun: true);
        Wait.Until(() => runner.Statistics.Xruns == 1);
        long allocated = sound.Chunk(333).Sum(chunk => microphone.Call(chunk));
        Wait.For(run);

        Assert.Equal(sound[..12_000], sink.Samples);
        Assert.Equal((12_000, 0, 0), (tap.Count, runner.Statistics.DroppedFrames, allocated));
        Assert.All(probe.Blocks.Take(12_000 / block), size => Assert.Equal(block, size));
        Assert.True(sink.IsComplete && tap.IsComplete);
        Assert.Empty(_messages);
    }

    [Fact]
    public void CancellingKeepsEverythingHeard()
    {
        var (system, sink) = (new FakeSoundSystem("mic"), new MemorySink());
        Probe probe = new Probe(20_000).For(Mono);
        var tap = new RowTap(probe);
        using Runner runner = Listen(system, probe, sink);
        runner.Taps.Add(tap);
        Task run = Start(runner);
        system.Running(Direction.Capture).Call(TestSound.Ramp(19_001));
        _ctrlC.Cancel();
        Wait.For(run);
        Assert.Equal(TestSound.Ramp(19_001), sink.Samples);
        Assert.Equal(19_001, tap.Count);
        Assert.True(sink.IsComplete);
    }

    [Fact]
    public void AMicrophoneThatRefusesTheFormatIsConverted()
    {
        var (system, sink) = (new FakeSoundSystem("mic") { OnlyFormat = new(44_100, 2) }, new MemorySink());
        using Runner runner = Listen(system, new Probe(0).For(Mono), sink, seconds: 0.5);
        Task run = Start(runner);
        Assert.Equal(0, system.Running(Direction.Capture).Call(TestSound.Tone(1000, 44_100, 44_100, channels: 2)));
        Wait.For(run);
        (double amplitude, double residual) = TestSound.Fit([.. sink.Samples[100..]], 1000, Rate);
        Assert.Equal(0.5, amplitude, 0.001);
        Assert.InRange(residual, double.NegativeInfinity, -85);
    }

    [Fact]
    public void ASlowSinkStallsNothingAndItsRecordingKeepsTime()
    {
        using var disk = new ManualResetEventSlim();
        var (system, sink) = (new FakeSoundSystem("mic"), new MemorySink { BeforeWrite = _ => disk.Wait() });
        Probe probe = new Probe(0).For(Mono);
        var tap = new RowTap(probe);
        using Runner runner = Listen(system, probe, sink, seconds: 8, block: 100);
        runner.Taps.Add(tap);
        Task run = Start(runner);

        float[] sound = TestSound.Ramp(8 * Rate);
        FakeStream microphone = system.Running(Direction.Capture);
        for (int second = 0; second < 7; second++)
        {
            microphone.Call(sound.AsSpan(second * Rate, Rate));
            Wait.Until(() => tap.Count == (second + 1) * Rate);
        }

        long dropped = runner.Statistics.DroppedFrames;
        disk.Set();
        Wait.Until(() => sink.Samples.Count >= 4 * Rate);
        microphone.Call(sound.AsSpan(7 * Rate));
        Wait.For(run);

        Assert.InRange(dropped, Rate, 3 * Rate);
        Assert.Equal(dropped, sink.Samples.Count(sample => sample == 0));
        Assert.Equal(sound, sink.Samples.Select((sample, n) => sample == 0 ? sound[n] : sample));
        Assert.Equal(sound[^Rate..], sink.Samples[^Rate..]);
    }

    [Fact]
    public void ASinkBlockedForEverCannotHangTheExit()
    {
        var system = new FakeSoundSystem("mic");
        Probe probe = new Probe(0).For(Mono);
        var tap = new RowTap(probe);
        using Runner runner = Listen(system, probe, new MemorySink { BeforeWrite = _ => Wait.ForEver() });
        runner.Taps.Add(tap);
        Task run = Start(runner);
        system.Running(Direction.Capture).Call(new float[1000]);
        _ctrlC.Cancel();
        Wait.For(run);
        Assert.True(tap.IsComplete);
        Assert.Equal([ShutdownTimeout.GaveUp], _messages);
    }

    [Fact]
    public void AFullDiskStopsTheRunButCompletesEverything()
    {
        var system = new FakeSoundSystem("mic");
        Probe probe = new Probe(0).For(Mono);
        var (sink, tap) = (new MemorySink { BeforeWrite = _ => throw new IOException("Disk full") }, new RowTap(probe));
        using Runner runner = Listen(system, probe, sink);
        runner.Taps.Add(tap);
        Task run = Start(runner);
        system.Running(Direction.Capture).Call(new float[1000]);
        Assert.Throws<IOException>(() => Wait.For(run));
        Assert.True(sink.IsComplete && tap.IsComplete);
    }

    [Fact]
    public void AProcessorsExceptionNeverReachesTheDevice()
    {
        var system = new FakeSoundSystem("mic");
        using Runner runner = Listen(system, new Probe(0) { OnBlock = () => throw new IOException() }.For(Mono), null);
        Task run = Start(runner);
        system.Running(Direction.Capture).Call(new float[1000]);
        Assert.Throws<IOException>(() => Wait.For(run));
    }

    [Fact]
    public void AMicrophoneThatDoesNotOpenCompletesNothing()
    {
        var (system, sink) = (new FakeSoundSystem("mic"), new MemorySink());
        using Runner runner = Listen(system, new Probe(0).For(Mono), sink);
        system.IsUnplugged = true;
        Assert.Throws<PadException>(() => runner.Run());
        Assert.False(sink.IsComplete);
    }

    [Fact]
    public void AMicrophoneThatFallsSilentIsReopenedThoughItsCloseHangs()
    {
        var (system, sink) = (new FakeSoundSystem("USB") { CloseHangs = true }, new MemorySink());
        using Runner runner = Listen(system, new Probe(0).For(Mono), sink);
        Task run = Start(runner);
        float[] sound = TestSound.Ramp(1000);
        FakeStream first = system.Running(Direction.Capture);
        first.Call(sound);
        system.IsUnplugged = first.IsSilent = true;
        Wait.Until(() => runner.Statistics.DroppedFrames > 0);
        first.Call(sound);
        system.IsUnplugged = false;
        system.Running(Direction.Capture).Call(sound);
        _ctrlC.Cancel();
        Wait.For(run);

        long gap = runner.Statistics.DroppedFrames;
        Assert.True(gap > Rate);
        Assert.Equal([.. sound, .. new float[gap], .. sound], sink.Samples);
        Assert.Equal(
            ["The microphone 'USB' was lost. Waiting for it to return.", "The microphone 'USB' is back."], _messages);
    }

    [Fact]
    public void ADeviceThatIsSlowToStartIsNotLost()
    {
        var (system, sink) = (new FakeSoundSystem("USB"), new MemorySink());
        using Runner runner = Listen(system, new Probe(0).For(Mono), sink);
        Task run = Start(runner);
        FakeStream stream = system.Running(Direction.Capture);
        stream.Stall(TimeSpan.FromSeconds(1.8));
        stream.Call(TestSound.Ramp(1000));
        _ctrlC.Cancel();
        Wait.For(run);

        Assert.Equal(TestSound.Ramp(1000), sink.Samples);
        Assert.Empty(_messages);
    }

    [Fact]
    public void TheLimitEndsARunWhoseMicrophoneNeverReturns()
    {
        var (system, sink) = (new FakeSoundSystem("mic"), new MemorySink());
        using Runner runner = Listen(system, new Probe(10).For(Mono), sink, seconds: 0.25);
        Task run = Start(runner);
        FakeStream microphone = system.Running(Direction.Capture);
        system.IsUnplugged = microphone.HasFailed = true;
        Wait.For(run);
        Assert.Equal((2000, 2000), (sink.Samples.Count, runner.Statistics.DroppedFrames));
        Assert.Single(_messages);
    }

    [Fact]
    public void ASourceIsPlayedToItsLastSample()
    {
        var system = new FakeSoundSystem("speaker") { OnlyFormat = new(Rate, 2) };
        float[] sound = TestSound.Ramp(700);
        using var runner = new Runner(new AudioInput(new MemorySource(sound, Mono)), new Probe(50).For(Mono));
        runner.Speaker = Speaker.Find(connect: system.Connect);
        Task run = Start(runner);
        FakeStream speaker = system.Running(Direction.Playback);
        Wait.Until(() => runner.Statistics.Blocks == 4);
        var played = new List<float>();
        Wait.Until(() =>
        {
            float[] room = new float[2 * 70];
            Assert.Equal(0, speaker.Call(room));
            played.AddRange(room);
            return run.IsCompleted;
        });
        Wait.For(run);
        Assert.Equal(sound[..650].SelectMany(sample => new[] { sample, sample }), played[100..1400]);
        Assert.Contains(sound[^1], played);
    }

    [Fact]
    public void ASourceEndsThoughItsSpeakerNeverReturns()
    {
        var system = new FakeSoundSystem("speaker");
        using var runner = new Runner(new AudioInput(new MemorySource(new float[4000], Mono)), new Probe(0).For(Mono));
        runner.Speaker = Speaker.Find(connect: system.Connect);
        Task run = Start(runner);
        FakeStream speaker = system.Running(Direction.Playback);
        system.IsUnplugged = speaker.HasFailed = true;
        Wait.For(run);
        Assert.Equal(4000, runner.Statistics.Frames);
        Assert.True(runner.Statistics.DroppedFrames >= 4000);
    }

    [Fact]
    public void APacedSourceIsNeverEarly()
    {
        var sink = new MemorySink();
        var source = new MemorySource(TestSound.Ramp(Rate), Mono);
        using var runner =
            new Runner(new AudioInput(source), new Probe(10).For(Mono), new() { Paced = true, Seconds = 0.3 });
        runner.Sink = sink;
        var clock = Stopwatch.StartNew();
        runner.Run();
        Assert.True(clock.Elapsed.TotalSeconds >= 0.3);
        Assert.Equal(TestSound.Ramp(2400), sink.Samples);
    }

    [Fact]
    public void AStalledSourceCannotHangACancelledRun()
    {
        var sink = new MemorySink();
        var source = new MemorySource(TestSound.Ramp(512), Mono) { AtEnd = Wait.ForEver };
        using var runner =
            new Runner(new AudioInput(source), new Probe(10).For(Mono), new() { Paced = true }) { Sink = sink };
        Task run = Start(runner);
        Wait.Until(() => runner.Statistics.Frames == 512);
        _ctrlC.Cancel();
        Wait.For(run);
        Assert.Equal(TestSound.Ramp(512), sink.Samples);
    }

    private Task Start(Runner runner) => Background.Run(() => runner.Run(_ctrlC.Token));

    private Runner Listen(
        FakeSoundSystem system, Probe probe, MemorySink? sink, double? seconds = null, int block = 256)
    {
        var options = new RunOptions { Seconds = seconds, BlockFrames = block, Notify = _messages.Enqueue };
        return new Runner(new AudioInput(Microphone.Find(system.Connect, null, Rate, 1)), probe, options)
        {
            Sink = sink,
        };
    }
}
