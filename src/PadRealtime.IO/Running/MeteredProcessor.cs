using System.Diagnostics;
using PadRealtime.Engine;

namespace PadRealtime.IO.Running;

/// <summary>Calls a processor block by block, up to the run's limit, and measures each call.</summary>
internal sealed class MeteredProcessor(Processor processor, int blockFrames, long frameLimit)
{
    private const int TailPieceFrames = 4096;

    private readonly DurationHistogram _blockTicks = new();
    private long _frames;
    private long _allocatedBytes;
    private long _recentTicks, _allTicks;
    private int _recentFrames;
    private double _load;

    public StreamFormat Format { get; } = processor.Format;

    public int Latency => processor.Latency;

    public int BlockFrames => blockFrames;

    public long Frames => Volatile.Read(ref _frames);

    /// <summary>Frames until the limit.</summary>
    public long Remaining => frameLimit - Frames;

    public RunStatistics Statistics => new()
    {
        Frames = Frames,
        LatencySamples = Latency,
        Blocks = _blockTicks.Count,
        BlockMedianMicroseconds = Microseconds(_blockTicks.Quantile(0.5)),
        BlockP999Microseconds = Microseconds(_blockTicks.Quantile(0.999)),
        BlockMaxMicroseconds = Microseconds(_blockTicks.Maximum),
        Load = Volatile.Read(ref _load),
        MeanLoad = LoadOf(Volatile.Read(ref _allTicks), Math.Max(1, Frames)),
        AllocatedBytes = Volatile.Read(ref _allocatedBytes),
    };

    /// <summary>Processes in place as many of the frames as the limit allows, and returns those.</summary>
    public Span<float> Process(Span<float> samples)
    {
        int frames = (int)Math.Min(samples.Length / Format.Channels, Remaining);
        samples = samples[..(frames * Format.Channels)];
        RunBlocks(samples, draining: false);
        Volatile.Write(ref _frames, _frames + frames);
        return samples;
    }

    /// <summary>Ends the input and hands what was still inside to <paramref name="deliver"/>, in pieces.</summary>
    public void Drain(Action<ReadOnlySpan<float>> deliver)
    {
        Span<float> buffer = new float[Math.Max(1, TailPieceFrames / blockFrames) * blockFrames * Format.Channels];

        // Even without latency, the processor has to learn that its source has ended.
        processor.Drain([]);
        for (int left = Latency * Format.Channels; left > 0; left -= buffer.Length)
        {
            Span<float> piece = buffer[..Math.Min(left, buffer.Length)];
            RunBlocks(piece, draining: true);
            deliver(piece);
        }
    }

    private static double Microseconds(long ticks) => ticks * 1e6 / Stopwatch.Frequency;

    private double LoadOf(long ticks, long frames) => (double)ticks / Stopwatch.Frequency * Format.SampleRate / frames;

    private void RunBlocks(Span<float> samples, bool draining)
    {
        int blockSamples = blockFrames * Format.Channels;
        for (int start = 0; start < samples.Length; start += blockSamples)
        {
            Span<float> block = samples.Slice(start, Math.Min(blockSamples, samples.Length - start));
            long began = Stopwatch.GetTimestamp();
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            if (draining)
            {
                processor.Drain(block);
            }
            else
            {
                processor.Process(block);
            }

            _allocatedBytes += GC.GetAllocatedBytesForCurrentThread() - allocated;
            long ticks = Math.Max(0, Stopwatch.GetTimestamp() - began);
            _blockTicks.Add(ticks);
            _recentTicks += ticks;
            _allTicks += ticks;
        }

        _recentFrames += samples.Length / Format.Channels;
        if (_recentFrames >= Format.SampleRate / 2)
        {
            _load = LoadOf(_recentTicks, _recentFrames);
            (_recentTicks, _recentFrames) = (0, 0);
        }
    }
}
