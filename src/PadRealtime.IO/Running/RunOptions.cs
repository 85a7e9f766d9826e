namespace PadRealtime.IO.Running;

/// <summary>How a <see cref="Runner"/> runs.</summary>
public sealed record RunOptions
{
    /// <summary>The usual <see cref="BlockFrames"/>, and its limit.</summary>
    public const int DefaultBlockFrames = 256, MaxBlockFrames = 16_384;

    /// <summary>The frames given to the processor at a time. Only a last block, or a pipe's, can be shorter.</summary>
    public int BlockFrames { get; init; } = DefaultBlockFrames;

    /// <summary>How much of the input to take; null for all of it.</summary>
    public double? Seconds { get; init; }

    /// <summary>Whether a source is read in real time although no device sets the pace.</summary>
    public bool Paced { get; init; }

    /// <summary>Whether someone is moving the controls by ear, so that a speaker's delay is felt.</summary>
    public bool IsPlayedByHand { get; init; }

    /// <summary>Receives one-line messages for the user, never on the audio thread. It must not block.</summary>
    public Action<string> Notify { get; init; } = _ => { };
}
