using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A recording, over and over.</summary>
internal sealed class LoopedRecording(Recording recording) : IAudioSource
{
    private long _position;

    public string Name => recording.Name;

    public StreamFormat Format => recording.Format;

    public SampleEncoding Encoding => SampleEncoding.Float32;

    public long? Frames => null;

    public int Read(Span<float> samples)
    {
        int frames = (int)Math.Min(samples.Length / Format.Channels, recording.Frames - _position);
        recording.Read(_position, samples[..(frames * Format.Channels)]);
        _position = (_position + frames) % recording.Frames;
        return frames;
    }

    public void Dispose()
    {
        // The recording outlives a run.
    }
}
