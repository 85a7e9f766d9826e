using PadRealtime.Engine;

namespace PadRealtime.IO.Running;

/// <summary>What a generator is fed: nothing, for some seconds or for ever.</summary>
internal sealed class Silence(string name, StreamFormat format, double? seconds) : IAudioSource
{
    private long _position;

    public string Name => name;

    public StreamFormat Format => format;

    public SampleEncoding Encoding => SampleEncoding.Pcm24;

    public long? Frames { get; } = seconds is { } length ? (long)Math.Round(length * format.SampleRate) : null;

    /// <summary>Without an end, it is stopped like a capture: by Ctrl-C, or by its reader.</summary>
    public bool IsPipe => Frames is null;

    public bool HasOwnPace => false;

    public int Read(Span<float> samples)
    {
        int frames = (int)Math.Min(samples.Length / format.Channels, (Frames ?? long.MaxValue) - _position);
        samples.Clear();
        _position += frames;
        return frames;
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
