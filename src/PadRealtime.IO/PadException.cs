namespace PadRealtime.IO;

/// <summary>
/// A failure that the user can act on. The message is one line that names the file or device and the cause.
/// </summary>
public sealed class PadException(string message, Exception? cause = null) : Exception(message, cause);
