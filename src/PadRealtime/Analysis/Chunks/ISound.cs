using PadRealtime.Engine;

namespace PadRealtime.Analysis.Chunks;

/// <summary>A recording that can be read in pieces, in any order, and so need not fit in memory.</summary>
internal interface ISound
{
    StreamFormat Format { get; }

    long Frames { get; }

    /// <summary>Fills a span with interleaved frames, all of which exist.</summary>
    void Read(long firstFrame, Span<float> samples);
}

/// <summary>A recording in memory.</summary>
internal sealed class HeldSound(ReadOnlyMemory<float> sound, StreamFormat format) : ISound
{
    public StreamFormat Format => format;

    public long Frames => sound.Length / format.Channels;

    public void Read(long firstFrame, Span<float> samples) =>
        sound.Span.Slice((int)firstFrame * format.Channels, samples.Length).CopyTo(samples);
}
