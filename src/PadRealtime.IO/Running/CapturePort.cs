using PadRealtime.Engine;
using PadRealtime.IO.Devices;

namespace PadRealtime.IO.Running;

/// <summary>Gathers whatever a microphone gives into whole blocks, and processes each on the audio thread.</summary>
internal sealed class CapturePort(DeviceChoice choice, MeteredProcessor processor, Action<ReadOnlySpan<float>> deliver)
    : IDevicePort
{
    private readonly float[] _block = new float[processor.BlockFrames * processor.Format.Channels];
    private int _filled;
    private long _missedFrames;
    private volatile bool _isDone = processor.Remaining == 0;

    public DeviceChoice Choice => choice;

    public StreamFormat Format => processor.Format;

    /// <summary>Whether the run's limit was reached. From then on the port leaves the processor alone.</summary>
    public bool IsDone => _isDone;

    /// <summary>Frames of silence that stood in for a lost microphone.</summary>
    public long MissedFrames => Volatile.Read(ref _missedFrames);

    /// <summary>What the block still needs. The last block before the limit may be short.</summary>
    private Span<float> Room =>
        _block.AsSpan(_filled..((int)Math.Min(processor.BlockFrames, processor.Remaining) * Format.Channels));

    public FormatConverter ConverterFor(StreamFormat deviceFormat) => new(deviceFormat, Format);

    public void Serve(Span<float> deviceSamples, FormatConverter converter)
    {
        while (!deviceSamples.IsEmpty && !_isDone)
        {
            (int read, int written) = converter.Convert(deviceSamples, Room);
            deviceSamples = deviceSamples[read..];
            Advance(written);
        }
    }

    public void StandIn(int frames)
    {
        for (int left = frames * Format.Channels; left > 0 && !_isDone;)
        {
            Span<float> silence = Room[..Math.Min(left, Room.Length)];
            silence.Clear();
            left -= silence.Length;
            _missedFrames += silence.Length / Format.Channels;
            Advance(silence.Length);
        }
    }

    /// <summary>Processes what has been gathered, even if it is not a whole block.</summary>
    public void Flush()
    {
        deliver(processor.Process(_block.AsSpan(0, _filled)));
        _filled = 0;
        _isDone = processor.Remaining == 0;
    }

    private void Advance(int samples)
    {
        _filled += samples;
        if (Room.IsEmpty)
        {
            Flush();
        }
    }
}
