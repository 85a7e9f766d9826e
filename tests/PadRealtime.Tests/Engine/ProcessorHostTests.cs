using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Hosting;

namespace PadRealtime.Tests.Engine;

public class ProcessorHostTests
{
    private const int Rate = 16_000;

    [Theory]
    [InlineData(1)]
    [InlineData(77)]
    [InlineData(5000)]
    public void ItSoundsAsItsProcessorDoesAndAfterAResetToo(int block)
    {
        float[] input = White(Rate, 1, rms: 0.1), expected = [.. input];
        Prepared(new Denoiser()).Process(expected);
        var host = new ProcessorHost(Prepared(new Denoiser()));
        for (int round = 0; round < 2; round++, host.Reset())
        {
            float[][] blocks = [.. input.Chunk(block)];
            Array.ForEach(blocks, each => host.Process(each));
            Assert.Equal(expected, blocks.SelectMany(each => each));
        }
    }

    [Fact]
    public void TheBypassAndTheMonitorGetTheInputWithTheLatency()
    {
        float[] input = White(Rate, 1, rms: 0.1), output = [.. input];
        List<float> seen = [];
        var host =
            new ProcessorHost(Prepared(new Denoiser())) { IsBypassed = true, Monitor = (dry, _) => seen.AddRange(dry) };

        host.Process(output);

        Assert.Equal([.. new float[host.Playing.Latency], .. input[..^host.Playing.Latency]], output);
        Assert.Equal(output, seen);
    }

    [Fact]
    public void AReplacementFadesInWithNoGapAndNoAllocation()
    {
        var host = new ProcessorHost(Prepared(new Gain()));
        float[] sound = Make(Rate, _ => 0.5);
        long Play(Range part) => Allocation.During(() => host.Process(sound.AsSpan(part)));

        long allocated = Play(..1000);
        host.Replace(Prepared(new Chain(new EnvelopeTracker().With("lag=100"), new Gain().With("level=-20"))));
        allocated += Play(1000..1100);
        host.Replace(Prepared(new Gain().With("level=-6"))); // This one waits for the fade in progress.
        allocated += Play(1100..8000) + Play(8000..);

        Assert.Equal(0, allocated);
        Assert.Equal(0.05, sound.Min(), 1e-3);
        Assert.Equal(0.25, sound[^1], 1e-2);
        Assert.InRange(sound.Zip(sound[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.5 / 300);
        Assert.Throws<ArgumentException>(() => host.Replace(new Gain()));
    }

    private static Processor Prepared(Processor processor)
    {
        processor.Prepare(new StreamFormat(Rate, 1));
        return processor;
    }
}
