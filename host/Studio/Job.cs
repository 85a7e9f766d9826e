namespace PadRealtime.Host.Studio;

/// <summary>Slow work that a request waits for. A page can ask how far it is, and cancels it by hanging up.</summary>
internal sealed class Job(CancellationToken cancellation) : IProgress<double>
{
    private double _share;

    public CancellationToken Cancellation => cancellation;

    public double Share => Volatile.Read(ref _share);

    public void Report(double value) => Volatile.Write(ref _share, Math.Clamp(value, 0, 1));
}
