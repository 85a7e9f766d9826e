using PadRealtime.Host.Commands;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

const int Done = 0, Failed = 1, WrongUsage = 2;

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
catch (Exception failure)
{
    screen.Warn(failure switch
    {
        UsageException or PadException => failure.Message,
        OperationCanceledException => "interrupted; no file was written",
        _ => $"internal error in {failure.TargetSite?.DeclaringType?.Name}: {failure.GetType().Name}: {failure.Message}",
    });
    return failure is UsageException ? WrongUsage : Failed;
}
