namespace PadRealtime.IO.Running;

/// <summary>How an <see cref="AudioOutput"/> writes.</summary>
public sealed record OutputOptions
{
    /// <summary>Whether to write floats, in place of the input's encoding.</summary>
    public bool IsFloat { get; init; }

    /// <summary>The loudness to set, in LUFS, under a true peak of −1 dB; null leaves the level alone.</summary>
    public double? Loudness { get; init; }

    /// <summary>Whether a sample that is not changed keeps all of its bits, beyond those of a float.</summary>
    public bool IsExact { get; init; }

    /// <summary>The output's length over the input's, for cue points and loops to follow.</summary>
    public double Stretch { get; init; } = 1;

    /// <summary>For a file that is to loop; the input must last its <see cref="SeamlessLoop.InputSeconds"/>.</summary>
    public SeamlessLoop? Loop { get; init; }

    /// <summary>How much of the input is taken; null for all of it.</summary>
    public double? Seconds { get; init; }

    /// <summary>Receives a line on what was done.</summary>
    public Action<string> Say { get; init; } = _ => { };

    /// <summary>Receives a line on what the file cannot hold.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>What stops the run.</summary>
    public CancellationToken Interruption { get; init; }
}
