using PadRealtime.Engine;

namespace PadRealtime.IO.Running;

/// <summary>A source and then some silence, in which what it set ringing can die away.</summary>
internal sealed class ExtendedSource(IAudioSource source, double seconds) : IAudioSource
{
    private readonly Silence _tail = new(source.Name, source.Format, seconds);
    private bool _hasEnded;

    public string Name => source.Name;

    public StreamFormat Format => source.Format;

    /// <summary>The sound that it excites is new, and needs its own depth.</summary>
    public SampleEncoding Encoding => _tail.Encoding;

    public long? Frames => source.Frames + _tail.Frames;

    public bool IsPipe => source.IsPipe;

    public int Read(Span<float> samples)
    {
        int frames = _hasEnded ? 0 : source.Read(samples);
        _hasEnded = frames == 0;
        return _hasEnded ? _tail.Read(samples) : frames;
    }

    public void Dispose()
    {
        source.Dispose();
        _tail.Dispose();
    }
}
