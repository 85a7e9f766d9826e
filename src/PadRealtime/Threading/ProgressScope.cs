namespace PadRealtime.Threading;

/// <summary>A long computation's link to its caller: progress goes out, and cancellation comes in.</summary>
internal readonly struct ProgressScope(IProgress<double>? progress, CancellationToken cancellation) : IProgress<double>
{
    private double Start { get; init; }

    private double Length { get; init; } = 1;

    /// <summary>The part of this work between two shares of it.</summary>
    public ProgressScope Part(double from, double to) =>
        this with { Start = Start + (Length * from), Length = Length * (to - from) };

    /// <summary>One of so many equal parts of this work.</summary>
    public ProgressScope Step(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    /// <summary>Reports the share that is done, and throws if the work is cancelled.</summary>
    public void Report(double share)
    {
        ThrowIfCancelled();
        progress?.Report(Start + (Length * share));
    }

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();
}
