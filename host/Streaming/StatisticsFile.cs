using System.Text.Json;
using PadRealtime.Engine;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>The JSON of <c>--stats</c>. Keys may be added, but one that is released keeps its meaning.</summary>
internal static class StatisticsFile
{
    private const int FormatVersion = 1;

    public static void Write(Stream stream, RunStatistics statistics, StreamFormat format, int blockFrames)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("format_version", FormatVersion);
            json.WriteNumber("sample_rate", format.SampleRate);
            json.WriteNumber("channels", format.Channels);
            json.WriteNumber("frames", statistics.Frames);
            json.WriteNumber("latency_samples", statistics.LatencySamples);
            if (statistics.DeviceLatencySeconds is { } seconds)
            {
                json.WriteNumber("device_latency_ms", Math.Round(1000 * seconds, 1));
            }

            json.WriteNumber("xruns", statistics.Xruns);
            json.WriteNumber("dropped_frames", statistics.DroppedFrames);
            json.WriteNumber("block_frames", blockFrames);
            json.WriteNumber("block_median_us", Math.Round(statistics.BlockMedianMicroseconds, 3));
            json.WriteNumber("block_p999_us", Math.Round(statistics.BlockP999Microseconds, 3));
            json.WriteNumber("block_max_us", Math.Round(statistics.BlockMaxMicroseconds, 3));
            json.WriteNumber("allocated_bytes", statistics.AllocatedBytes);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }
}
