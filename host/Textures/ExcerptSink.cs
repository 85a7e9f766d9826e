using PadRealtime.IO;
using PadRealtime.Textures.Learning;

namespace PadRealtime.Host.Textures;

/// <summary>Collects a stream for learning.</summary>
internal sealed class ExcerptSink(Excerpt excerpt) : IAudioSink
{
    public void Write(ReadOnlySpan<float> samples) => excerpt.Add(samples);

    public void Complete()
    {
        // Nothing is written.
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
