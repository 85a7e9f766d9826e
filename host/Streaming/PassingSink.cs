using PadRealtime.IO;

namespace PadRealtime.Host.Streaming;

/// <summary>Hands the sound to something that has nothing to finish or close.</summary>
internal sealed class PassingSink(Action<ReadOnlySpan<float>> take) : IAudioSink
{
    public void Write(ReadOnlySpan<float> samples) => take(samples);

    public void Complete()
    {
        // Nothing is held back.
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
