using PadRealtime.Engine;
using PadRealtime.IO.Running;
using PadRealtime.Storage;

namespace PadRealtime.Host.Streaming;

/// <summary>The JSON of <c>--stats</c>. Keys may be added, but one that is released keeps its meaning.</summary>
internal static class StatisticsFile
{
    private const int FormatVersion = 1;

    public static string Write(RunStatistics run, StreamFormat format, int blockFrames) => JsonWriter.Write(json =>
    {
        json.Number("format_version", FormatVersion)
            .Number("sample_rate", format.SampleRate)
            .Number("channels", format.Channels)
            .Number("frames", run.Frames)
            .Number("latency_samples", run.LatencySamples);
        if (run.DeviceLatencySeconds is { } seconds)
        {
            json.Number("device_latency_ms", 1000 * seconds, "0.#");
        }

        json.Number("xruns", run.Xruns)
            .Number("dropped_frames", run.DroppedFrames)
            .Number("block_frames", blockFrames)
            .Number("block_median_us", run.BlockMedianMicroseconds, "0.###")
            .Number("block_p999_us", run.BlockP999Microseconds, "0.###")
            .Number("block_max_us", run.BlockMaxMicroseconds, "0.###")
            .Number("allocated_bytes", run.AllocatedBytes);
    });
}
