namespace PadRealtime.Host.Streaming;

/// <summary>How processed sound is written.</summary>
internal sealed record SoundSettings
{
    public bool IsFloat { get; init; }

    /// <summary>In LUFS; null leaves the level alone.</summary>
    public double? Loudness { get; init; }

    /// <summary>For results in a folder: their extension without its dot, or null for each input's own.</summary>
    public string? Extension { get; init; } = "wav";

    /// <summary>Whether a sample that is not changed keeps all of its bits, beyond those of a float.</summary>
    public bool IsExact { get; init; }

    /// <summary>The output's length over the input's.</summary>
    public double Stretch { get; init; } = 1;
}
