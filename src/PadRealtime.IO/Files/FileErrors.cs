namespace PadRealtime.IO.Files;

/// <summary>Turns the file system's exceptions into one line under the name that the user gave.</summary>
internal static class FileErrors
{
    // An IOException's HResult is the errno on Unix, and the Win32 error behind 0x8007 on Windows.
    private const int NoSpace = 28;
    private const int BrokenPipe = 32;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsBrokenPipe = unchecked((int)0x8007006D);
    private const int WindowsPipeClosing = unchecked((int)0x800700E8);

    /// <summary>.NET reports a malformed path, and a file too large for its disk, as argument errors.</summary>
    public static bool IsFileError(this Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    public static PadException CannotRead(string name, Exception error) =>
        Refusal(name, error is FileNotFoundException or DirectoryNotFoundException
            ? "no such file"
            : $"cannot read: {Cause(error)}", error);

    public static Exception CannotWrite(string name, Exception error) =>
        error is IOException { HResult: BrokenPipe or WindowsBrokenPipe or WindowsPipeClosing }
            ? new OutputClosedException(name, error)
            : Refusal(name, $"cannot write: {Cause(error)}", error);

    public static PadException Refusal(string name, string cause, Exception? error = null) =>
        new(Line(name, cause), error);

    public static string Line(string name, string text) =>
        $"{(name.Length == 0 ? "\"\"" : name)}: {text}".ReplaceLineEndings(" ");

    private static string Cause(Exception error) => error switch
    {
        UnauthorizedAccessException => "permission denied",
        DirectoryNotFoundException or FileNotFoundException => "no such folder",
        PathTooLongException => "the name is too long",
        IOException { HResult: NoSpace or WindowsDiskFull } => "the disk is full",
        ArgumentOutOfRangeException => "the file is too large for this disk",
        ArgumentException => "not a valid file name",
        _ => error.Message.Split(" : '")[0], // .NET appends the full path, which may be a temporary's.
    };
}
