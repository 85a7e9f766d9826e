using System.Buffers.Binary;

namespace PadRealtime.IO.Files.Flac;

/// <summary>Reads fields, highest bit first. Past the end it reads ones, which end any run of zeros.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    /// <summary>A word that starts within a byte holds at least so many bits.</summary>
    private const int SureBits = 57;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private long _position;

    public readonly bool HasOverrun => _position > 8L * _bytes.Length;

    /// <summary>How many bytes have been read from.</summary>
    public readonly int Bytes => (int)((_position + 7) >> 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read(int bits) => (long)(Take(bits) >> 1 >> (63 - bits));

    public long ReadSigned(int bits) => bits == 0 ? 0 : (long)Take(bits) >> (64 - bits);

    /// <summary>Counts the zeros before a one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadUnary()
    {
        for (long zeros = 0; ; zeros += SureBits, _position += SureBits)
        {
            if (BitOperations.LeadingZeroCount(Take(0)) is < SureBits and int run)
            {
                _position += run + 1;
                return zeros + run;
            }
        }
    }

    public void SkipToByte() => _position = 8L * Bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Take(int bits)
    {
        int first = (int)(_position >> 3);
        ulong word = first + 8 <= _bytes.Length ? BinaryPrimitives.ReadUInt64BigEndian(_bytes[first..]) : Padded(first);
        word <<= (int)(_position & 7);
        _position += bits;
        return word;
    }

    private readonly ulong Padded(int first)
    {
        ulong word = 0;
        for (int i = first; i < first + 8; i++)
        {
            word = (word << 8) | (i < _bytes.Length ? _bytes[i] : 0xFFu);
        }

        return word;
    }
}
