namespace PadRealtime.IO.Tests.Files;

/// <summary>A stream that cannot seek, and gives at most one of its pieces to each read.</summary>
internal sealed class FakePipe(IEnumerable<Memory<byte>> pieces) : Stream
{
    private readonly IEnumerator<Memory<byte>> _pieces = pieces.GetEnumerator();
    private Memory<byte> _piece;

    public int PiecesTaken { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_piece.IsEmpty && _pieces.MoveNext())
        {
            _piece = _pieces.Current;
            PiecesTaken++;
        }

        int count = Math.Min(buffer.Length, _piece.Length);
        _piece.Span[..count].CopyTo(buffer);
        _piece = _piece[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
