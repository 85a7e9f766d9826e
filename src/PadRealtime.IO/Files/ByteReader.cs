namespace PadRealtime.IO.Files;

/// <summary>
/// Look-ahead over a file or a pipe. It waits only for the bytes that are asked for, so a live pipe is never held up
/// to fill a buffer. It does not own the stream.
/// </summary>
internal sealed class ByteReader(Stream stream)
{
    /// <summary>The longest look-ahead.</summary>
    public const int Capacity = 1 << 16;

    private readonly byte[] _buffer = new byte[Capacity];
    private int _start;
    private int _end;

    /// <summary>The length of a file; null for a pipe, or a device, which claims to be empty.</summary>
    public long? Length { get; } = stream.CanSeek && stream.Length > 0 ? stream.Length : null;

    public long Position { get; private set; } = stream.CanSeek ? stream.Position : 0;

    public long? Remaining => Length - Position;

    /// <summary>All that has arrived, which is at least <paramref name="count"/> bytes unless the input ends.</summary>
    public ReadOnlySpan<byte> PeekAtLeast(int count)
    {
        int held = _end - _start;
        if (held < count)
        {
            _buffer.AsSpan(_start, held).CopyTo(_buffer);
            (_start, _end) = (0, held);
            _end += stream.ReadAtLeast(_buffer.AsSpan(held), count - held, throwOnEndOfStream: false);
        }

        return _buffer.AsSpan(_start.._end);
    }

    /// <summary>The next <paramref name="count"/> bytes, or fewer at the end; valid until the next peek.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        ReadOnlySpan<byte> bytes = PeekAtLeast(count);
        return bytes[..Math.Min(count, bytes.Length)];
    }

    /// <summary>The next <paramref name="count"/> bytes of a header, which must all be there.</summary>
    public ReadOnlySpan<byte> PeekHeader(int count)
    {
        ReadOnlySpan<byte> bytes = Peek(count);
        return bytes.Length == count ? bytes : throw new InvalidDataException("it ends before its first sample");
    }

    /// <summary>Reads the next <paramref name="count"/> bytes, or fewer at the end.</summary>
    public byte[] Take(long count)
    {
        using var taken = new MemoryStream();
        while (taken.Length < count && PeekAtLeast(1) is { IsEmpty: false } held)
        {
            int step = (int)Math.Min(count - taken.Length, held.Length);
            taken.Write(held[..step]);
            Skip(step);
        }

        return taken.ToArray();
    }

    /// <summary>Moves forward, as far as the end.</summary>
    public void Skip(long count)
    {
        if (count > _end - _start && Length is { } length)
        {
            Seek(Math.Min(Position + count, length));
            return;
        }

        while (count > 0 && PeekAtLeast(1).Length is > 0 and int held)
        {
            int step = (int)Math.Min(count, held);
            _start += step;
            Position += step;
            count -= step;
        }
    }

    /// <summary>Moves anywhere in a file.</summary>
    public void Seek(long position)
    {
        Position = stream.Position = position;
        _start = _end = 0;
    }
}
