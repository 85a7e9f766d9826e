namespace PadRealtime.Engine;

/// <summary>A recording that can be read in pieces, in any order, and so need not fit in memory.</summary>
public interface IRecording
{
    /// <summary>Its rate and channels.</summary>
    StreamFormat Format { get; }

    /// <summary>Its length.</summary>
    long Frames { get; }

    /// <summary>Fills a span with interleaved frames, all of which exist.</summary>
    void Read(long firstFrame, Span<float> samples);
}
