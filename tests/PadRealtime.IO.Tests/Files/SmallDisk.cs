using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

/// <summary>A file on a disk that fills up: a write stores what fits, then fails as the system's does.</summary>
internal sealed class SmallDisk(string path, FileStreamOptions options, long capacity) : FileStream(path, options)
{
    private const int NoSpace = 28;

    public static OutputFile Output(string path, long capacity) =>
        OutputFile.Create(path, (file, options) => new SmallDisk(file, options, capacity));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        int fits = (int)Math.Clamp(capacity - Position, 0, buffer.Length);
        RandomAccess.Write(SafeFileHandle, buffer[..fits], Position);
        Position += fits == buffer.Length ? fits : throw new IOException($"No space left : '{Name}'", NoSpace);
    }
}
