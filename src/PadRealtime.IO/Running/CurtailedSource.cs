using PadRealtime.Engine;

namespace PadRealtime.IO.Running;

/// <summary>A source that ends early, once its reader has had enough.</summary>
internal sealed class CurtailedSource(IAudioSource source, Func<bool> hasHadEnough) : IAudioSource
{
    public string Name => source.Name;

    public StreamFormat Format => source.Format;

    public SampleEncoding Encoding => source.Encoding;

    public long? Frames => source.Frames;

    public bool IsPipe => source.IsPipe;

    public int Read(Span<float> samples) => hasHadEnough() ? 0 : source.Read(samples);

    public void Dispose() => source.Dispose();
}
