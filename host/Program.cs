using System.Runtime.InteropServices;
using PadRealtime.Host;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

const int Done = 0, Failed = 1, WrongUsage = 2;

// At `ulimit -f` a write should fail as it does on a full disk, and not kill the process. The signal is handled on
// another thread, perhaps after the run has failed, so the handler is never removed.
const PosixSignal FileTooLarge = (PosixSignal)25;
if (!OperatingSystem.IsWindows())
{
    _ = GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
}

using var screen = new Screen();
try
{
    CommandLine.Run(args, screen);
    return Done;
}
catch (OutputClosedException)
{
    return Done; // The reader has had all that it wants, as in `pad track mic -o - | head`.
}
catch (Exception failure) when (failure is UsageException or PadException or OperationCanceledException)
{
    screen.Warn(failure is OperationCanceledException ? "interrupted; no file was written" : failure.Message);
    return failure is UsageException ? WrongUsage : Failed;
}
catch (Exception bug) when (Environment.GetEnvironmentVariable("PAD_DEBUG") != "1")
{
    screen.Warn($"internal error (PAD_DEBUG=1 shows where): {bug.GetType().Name}: {bug.Message}");
    return Failed;
}

/// <summary>Declared here, since ASP.NET Core would otherwise generate a public declaration.</summary>
internal sealed partial class Program;
