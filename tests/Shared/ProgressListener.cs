namespace PadRealtime.Tests.Shared;

/// <summary>Unlike <see cref="Progress{T}"/>, it hears each report at once, on the thread that makes it.</summary>
internal sealed class ProgressListener(Action<double> hear) : IProgress<double>
{
    public void Report(double value) => hear(value);
}
