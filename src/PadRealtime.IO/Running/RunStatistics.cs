namespace PadRealtime.IO.Running;

/// <summary>A run's figures at one moment.</summary>
public sealed record RunStatistics
{
    /// <summary>Frames of input processed.</summary>
    public long Frames { get; init; }

    /// <summary>The processor's delay, in frames.</summary>
    public int LatencySamples { get; init; }

    /// <summary>The delay that devices and their buffers add; null without a device, or when it does not say.</summary>
    public double? DeviceLatencySeconds { get; init; }

    /// <summary>Times that a device lost input or ran out of output.</summary>
    public long Xruns { get; init; }

    /// <summary>The largest loss: by the sink, a tap, the speaker or an absent microphone.</summary>
    public long DroppedFrames { get; init; }

    /// <summary>Calls of the processor.</summary>
    public long Blocks { get; init; }

    /// <summary>The median block time.</summary>
    public double BlockMedianMicroseconds { get; init; }

    /// <summary>The 99.9th percentile of the block time.</summary>
    public double BlockP999Microseconds { get; init; }

    /// <summary>The longest block time.</summary>
    public double BlockMaxMicroseconds { get; init; }

    /// <summary>Processing time over sound time, for about the last half second of sound; 1 is the limit.</summary>
    public double Load { get; init; }

    /// <summary>The same over the whole run. Work comes a hop at a time, so the median block can be idle.</summary>
    public double MeanLoad { get; init; }

    /// <summary>Bytes allocated inside the processor's calls.</summary>
    public long AllocatedBytes { get; init; }
}
