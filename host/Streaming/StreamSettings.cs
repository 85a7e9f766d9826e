using PadRealtime.Chains;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>How a <see cref="Session"/> runs.</summary>
internal sealed record StreamSettings
{
    public required int BlockFrames { get; init; }

    /// <summary>How much of the input to take; null for all of it.</summary>
    public double? Seconds { get; init; }

    public string? StatisticsPath { get; init; }

    /// <summary>Whether a file or a generator is read in real time. Microphones and pipes set their own pace.</summary>
    public bool Paced { get; init; }

    /// <summary>Curves for the parameters, and the file that they came from.</summary>
    public (Automation Curves, string Name)? Automation { get; init; }

    public OutputOptions Sound { get; init; } = new();

    /// <summary>For results in a folder: their extension without its dot, or null for each input's own.</summary>
    public string? Extension { get; init; } = "wav";

    /// <summary>False when data goes to the terminal, where meters would draw over it.</summary>
    public bool ShowsProgress { get; init; }
}
