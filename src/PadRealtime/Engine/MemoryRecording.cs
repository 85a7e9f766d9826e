namespace PadRealtime.Engine;

/// <summary>Interleaved frames in memory, as a recording.</summary>
public sealed class MemoryRecording(ReadOnlyMemory<float> sound, StreamFormat format) : IRecording
{
    /// <inheritdoc/>
    public StreamFormat Format => format;

    /// <inheritdoc/>
    public long Frames => sound.Length / format.Channels;

    /// <inheritdoc/>
    public void Read(long firstFrame, Span<float> samples) =>
        sound.Span.Slice((int)firstFrame * format.Channels, samples.Length).CopyTo(samples);
}
