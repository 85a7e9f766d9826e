namespace PadRealtime.IO;

/// <summary>Hands the sound to something that has nothing to finish or close.</summary>
public sealed class PassingSink(Action<ReadOnlySpan<float>> take) : IAudioSink
{
    /// <inheritdoc/>
    public void Write(ReadOnlySpan<float> samples) => take(samples);
}
