namespace PadRealtime.IO.Files;

/// <summary>
/// An unbuffered view of an output whose failures name the user's path. Disposing it does nothing, so a writer that
/// closes its stream cannot get ahead of <see cref="OutputFile.Commit"/>.
/// </summary>
internal sealed class OutputStream(Stream inner, string name, bool canSeek) : Stream
{
    public override bool CanRead => false;

    public override bool CanWrite => true;

    public override bool CanSeek => canSeek;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(name, error);
        }
    }

    public override void SetLength(long value)
    {
        try
        {
            inner.SetLength(value);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(name, error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
        // Nothing is ever held back.
    }
}
