using System.Buffers.Binary;
using System.Text;

namespace PadRealtime.IO.Osc;

/// <summary>Reads OSC's atoms from a packet. One that runs past the end reads as null.</summary>
internal ref struct OscReader(ReadOnlySpan<byte> packet)
{
    private ReadOnlySpan<byte> _rest = packet;

    public readonly bool IsAtEnd => _rest.IsEmpty;

    public int? ReadInt32() => TryTake(sizeof(int), out var bytes) ? BinaryPrimitives.ReadInt32BigEndian(bytes) : null;

    public long? ReadInt64() =>
        TryTake(sizeof(long), out var bytes) ? BinaryPrimitives.ReadInt64BigEndian(bytes) : null;

    public string? ReadString()
    {
        int length = _rest.IndexOf((byte)0);
        return length >= 0 && TryTake(OscWriter.PaddedLength(length), out var bytes)
            ? Encoding.UTF8.GetString(bytes[..length])
            : null;
    }

    /// <summary>Reads so many bytes, and their padding.</summary>
    public byte[]? ReadBytes(int count) =>
        TryTake(count, out var bytes) && TryTake(-count & 3, out _) ? bytes.ToArray() : null;

    public bool TryTake(int count, out ReadOnlySpan<byte> bytes)
    {
        bool fits = count >= 0 && count <= _rest.Length;
        bytes = fits ? _rest[..count] : default;
        _rest = _rest[bytes.Length..];
        return fits;
    }
}
