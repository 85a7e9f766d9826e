namespace PadRealtime.IO.Files;

/// <summary>The input may well be sound, but no built-in decoder reads it.</summary>
/// <param name="format">The format's name, or null when it was not recognised.</param>
/// <param name="isTruncated">Whether the container shows a cut, which FFmpeg does not always report.</param>
internal sealed class ForeignFormatException(string? format, bool isTruncated = false) : Exception(format)
{
    public string? Format { get; } = format;

    public bool IsTruncated { get; } = isTruncated;
}
