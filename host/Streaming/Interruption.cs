using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PadRealtime.Host.Streaming;

/// <summary>Turns the first Ctrl-C, SIGTERM or hang-up into a request to finish. A second ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary><c>timeout</c> signals both a process and its group, which is one request and not two.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _requested = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    public Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
    ];

    /// <summary>For work that its owner stops, and no signal.</summary>
    public Interruption(CancellationToken owner)
    {
        _registrations = [];
        owner.Register(_requested.Cancel);
    }

    public CancellationToken Token => _requested.Token;

    // The token's source is left to the collector, since a handler may still be running.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        long now = Stopwatch.GetTimestamp(), first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        signal.Cancel = first == 0 || Stopwatch.GetElapsedTime(first, now) < Echo;
        _requested.Cancel();
    }
}
