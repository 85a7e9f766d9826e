using PadRealtime.Engine;
using PadRealtime.Hosting;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.IO.Tests.Running;

public sealed class OfflineRunTests : IDisposable
{
    private static readonly StreamFormat Stereo = new(8000, 2);

    private readonly CancellationTokenSource _ctrlC = new();

    public void Dispose() => _ctrlC.Dispose();

    [Theory]
    [InlineData(1, 0, 20_000)]
    [InlineData(37, 100, 50_000)]
    [InlineData(480, 40_000, 50_000)]
    [InlineData(16_384, 100, 50_000)]
    [InlineData(256, 100, 7)]
    [InlineData(256, 100, 0)]
    public void OutputLinesUpWithInputAndNoRowIsLost(int block, int latency, int frames)
    {
        float[] sound = TestSound.Ramp(2 * frames);
        Probe probe = new Probe(latency).For(Stereo);
        var (sink, tap) = (new MemorySink(), new RowTap(probe));
        var source = new MemorySource(sound, Stereo) { MostFramesARead = 1152 };
        using (var runner =
            new Runner(new AudioInput(source), probe, new() { BlockFrames = block }) { Sink = sink, Taps = { tap } })
        {
            runner.Run();
            RunStatistics figures = runner.Statistics;
            Assert.Equal((frames, latency, 0), (figures.Frames, figures.LatencySamples, figures.AllocatedBytes));
        }

        Assert.Equal(sound, sink.Samples);
        Assert.Equal(frames, tap.Count);
        Assert.True(sink.IsComplete && tap.IsComplete && sink.IsDisposed);
        Assert.All(probe.Blocks.Take(frames / block), size => Assert.Equal(block, size));
        Assert.All(probe.Blocks, size => Assert.InRange(size, 1, block));
    }

    [Fact]
    public void TheLimitIsExact()
    {
        float[] sound = TestSound.Ramp(40_000);
        var sink = new MemorySink();
        var source = new MemorySource(sound, Stereo);
        using var runner =
            new Runner(new AudioInput(source), new Probe(9).For(Stereo), new() { Seconds = 1.234 }) { Sink = sink };
        runner.Run();
        Assert.Equal(sound[..(2 * 9872)], sink.Samples);
    }

    [Fact]
    public void TheMeanLoadAccountsForEveryBlock()
    {
        using var runner =
            new Runner(new AudioInput(new MemorySource(new float[2 * 8000], Stereo)), new Probe(0).For(Stereo));
        runner.Run();

        // Whatever the blocks took, their sum lies between the longest and that many of the longest.
        RunStatistics figures = runner.Statistics;
        double longest = figures.BlockMaxMicroseconds;
        Assert.InRange(1e6 * figures.MeanLoad, 0.999 * longest, 1.001 * figures.Blocks * longest);
    }

    [Fact]
    public void AllocationInAProcessorIsCounted()
    {
        var kept = new byte[1][];
        Probe probe = new Probe(0) { OnBlock = () => kept[0] = new byte[1000] }.For(Stereo);
        using var runner = new Runner(new AudioInput(new MemorySource(new float[2 * 2560], Stereo)), probe);
        runner.Run();
        Assert.InRange(runner.Statistics.AllocatedBytes, 10_000, 11_000);
    }

    [Fact]
    public void AStalledPipeIsProcessedAsFarAsItGotAndCancellingKeepsIt()
    {
        float[] sound = TestSound.Ramp(200);
        var sink = new MemorySink();
        var pipe = new MemorySource(sound, Stereo) { IsPipe = true, AtEnd = Wait.ForEver };
        using var runner = new Runner(new AudioInput(pipe), new Probe(30).For(Stereo)) { Sink = sink };
        Task run = Background.Run(() => runner.Run(_ctrlC.Token));
        Wait.Until(() => runner.Statistics.Frames == 100);
        _ctrlC.Cancel();
        Wait.For(run);
        Assert.Equal(sound, sink.Samples);
        Assert.True(sink.IsComplete);
    }

    [Fact]
    public void CancellingAFileCompletesNothing()
    {
        var sink = new MemorySink { BeforeWrite = _ => _ctrlC.Cancel() };
        using var runner =
            new Runner(new AudioInput(new MemorySource(new float[100_000], Stereo)), new Probe(0).For(Stereo));
        runner.Sink = sink;
        Assert.Throws<OperationCanceledException>(() => runner.Run(_ctrlC.Token));
        Assert.False(sink.IsComplete);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AfterAFailureOnlyAPipesOutputsAreCompleted(bool isPipe)
    {
        Probe probe = new Probe(0).For(Stereo);
        var (sink, tap) = (new MemorySink { BeforeWrite = _ => throw new IOException("Disk full") }, new RowTap(probe));
        var source = new MemorySource(new float[1000], Stereo) { IsPipe = isPipe };
        using var runner = new Runner(new AudioInput(source), probe) { Sink = sink, Taps = { tap } };
        Assert.Throws<IOException>(() => runner.Run());
        Assert.Equal((isPipe, isPipe), (sink.IsComplete, tap.IsComplete));
    }

    [Fact]
    public void ABlockedSinkCannotHangACancelledPipe()
    {
        Probe probe = new Probe(0).For(Stereo);
        var (sink, tap) = (new MemorySink { BeforeWrite = _ => Wait.ForEver() }, new RowTap(probe));
        var pipe = new MemorySource(new float[1000], Stereo) { IsPipe = true };
        var messages = new List<string>();
        using var runner =
            new Runner(new AudioInput(pipe), probe, new() { Notify = messages.Add }) { Sink = sink, Taps = { tap } };
        Task run = Background.Run(() => runner.Run(_ctrlC.Token));
        Wait.Until(() => runner.Statistics.Frames > 0);
        _ctrlC.Cancel();
        Wait.For(run);
        Assert.Equal((false, true), (sink.IsComplete, tap.IsComplete));
        Assert.Equal([ShutdownTimeout.GaveUp], messages);
    }

    [Fact]
    public void WarmingUpLeavesNoTrace()
    {
        int blocks = 0;
        var probe = new Probe(10) { OnBlock = () => blocks++ };
        WarmUp.Prepare(probe, Stereo);
        Assert.True(blocks > 0);
        Assert.Equal(0, probe.Rows.Count);
        float[] first = new float[20];
        probe.Process(first);
        Assert.All(first, sample => Assert.Equal(0, sample));
    }

    [Fact]
    public void QuantilesAreWithinTwoPercent()
    {
        var histogram = new DurationHistogram();
        for (long duration = 1; duration <= 100_000; duration++)
        {
            histogram.Add(duration);
        }

        histogram.Add(long.MaxValue);
        Assert.InRange(histogram.Quantile(0.5), 49_000, 51_000);
        Assert.InRange(histogram.Quantile(0.999), 97_900, 101_900);
        Assert.Equal(11, histogram.Quantile(0.0001));
        Assert.Equal(long.MaxValue, histogram.Maximum);
    }
}
