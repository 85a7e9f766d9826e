namespace PadRealtime.IO.Files.Flac;

/// <summary>Writes fields of up to 32 bits, highest bit first.</summary>
internal sealed class BitWriter(int capacity)
{
    private readonly byte[] _bytes = new byte[capacity];
    private ulong _held;
    private int _heldBits, _length;

    /// <summary>The whole bytes so far.</summary>
    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, _length);

    public void Write(long value, int bits)
    {
        _held = (_held << bits) | ((ulong)value & ((1UL << bits) - 1));
        for (_heldBits += bits; _heldBits >= 8; _heldBits -= 8)
        {
            _bytes[_length++] = (byte)(_held >> (_heldBits - 8));
        }
    }

    /// <summary>So many zeros, and then a one.</summary>
    public void WriteUnary(long zeros)
    {
        for (; zeros >= 32; zeros -= 32)
        {
            Write(0, 32);
        }

        Write(1, (int)zeros + 1);
    }

    public void PadToByte() => Write(0, -_heldBits & 7);

    public void Clear() => (_heldBits, _length) = (0, 0);
}
