namespace PadRealtime.Threading;

/// <summary>
/// A wait-free queue between one writing thread and one reading thread: the only way that data leaves or reaches the
/// audio thread.
/// </summary>
internal sealed class SpscRing<T>(int capacity)
    where T : unmanaged
{
    private readonly T[] _items = new T[capacity];
    private long _written;
    private long _read;

    public int Capacity => _items.Length;

    /// <summary>Items waiting. The reader can count on at least this many, the writer on at most.</summary>
    public int Count => (int)(Volatile.Read(ref _written) - Volatile.Read(ref _read));

    /// <summary>Writer only. Adds all of the items or none, so that frames and rows stay whole.</summary>
    public bool TryWrite(ReadOnlySpan<T> items)
    {
        if (items.Length > Capacity - Count)
        {
            return false;
        }

        int start = (int)(_written % Capacity);
        int first = Math.Min(items.Length, Capacity - start);
        items[..first].CopyTo(_items.AsSpan(start));
        items[first..].CopyTo(_items);
        Volatile.Write(ref _written, _written + items.Length);
        return true;
    }

    /// <summary>Reader only. Takes as many items as are waiting and fit, and returns their number.</summary>
    public int Read(Span<T> items)
    {
        int count = Math.Min(items.Length, Count);
        int start = (int)(_read % Capacity);
        int first = Math.Min(count, Capacity - start);
        _items.AsSpan(start, first).CopyTo(items);
        _items.AsSpan(0, count - first).CopyTo(items[first..]);
        Volatile.Write(ref _read, _read + count);
        return count;
    }

    /// <summary>Reader only. Discards up to <paramref name="count"/> items.</summary>
    public void Skip(int count) => Volatile.Write(ref _read, _read + Math.Min(count, Count));
}
