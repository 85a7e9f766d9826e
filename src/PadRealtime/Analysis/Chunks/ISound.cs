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

internal static class Pieces
{
    public const int Frames = 4096;

    /// <summary>Hands over each piece of a recording in turn, after the number of its first frame.</summary>
    public static void ReadAll(this ISound sound, Action<long, Span<float>> take)
    {
        float[] buffer = new float[Frames * sound.Format.Channels];
        for (long first = 0; first < sound.Frames; first += Frames)
        {
            Span<float> piece = buffer.AsSpan(0, (int)Math.Min(Frames, sound.Frames - first) * sound.Format.Channels);
            sound.Read(first, piece);
            take(first, piece);
        }
    }
}

/// <summary>A recording in memory.</summary>
internal sealed class HeldSound(ReadOnlyMemory<float> sound, StreamFormat format) : ISound
{
    public StreamFormat Format => format;

    public long Frames => sound.Length / format.Channels;

    public void Read(long firstFrame, Span<float> samples) =>
        sound.Span.Slice((int)firstFrame * format.Channels, samples.Length).CopyTo(samples);
}
