using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>
/// The samples of one file format. Opening throws <see cref="InvalidDataException"/> with a cause fit for the user, or
/// <see cref="ForeignFormatException"/>; <see cref="DecodedSource"/> deals with whatever reading throws.
/// </summary>
internal abstract class Decoder : IDisposable
{
    public const string Truncated = "the recording is cut short; it was read as far as it goes";
    public const string Corrupt = "the recording is damaged; the parts that could be decoded were read";
    public const string FormatChanges = "its format changes part of the way through; it was read up to there";

    public StreamFormat Format { get; protected init; }

    /// <summary>Lossy formats have no sample width of their own, and may peak above full scale.</summary>
    public bool IsLossy { get; protected init; }

    public SampleEncoding Encoding { get; protected init; } = SampleEncoding.Pcm16;

    public long? Frames { get; protected init; }

    public WideSamples? Wide { get; protected init; }

    /// <summary>What the user should be told about the input, once it has been read; null when it is sound.</summary>
    public string? Damage { get; protected set; }

    /// <summary>Something worth saying that cost no sound. Whoever says it clears it.</summary>
    public string? Remark { get; set; }

    /// <summary>As <see cref="IAudioSource.Read"/>, given room for one or more whole frames.</summary>
    public abstract int Read(Span<float> samples);

    public virtual void Dispose()
    {
    }
}
