namespace PadRealtime.IO.Files;

/// <summary>The reader of a pipe has gone, as <c>head</c> does: a reason to stop quietly, not a failure.</summary>
public sealed class OutputClosedException(string name, Exception cause)
    : Exception($"{name}: closed by its reader", cause);
