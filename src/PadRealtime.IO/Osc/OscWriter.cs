using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace PadRealtime.IO.Osc;

/// <summary>Builds a packet from OSC's atoms, in a buffer that is reused.</summary>
internal sealed class OscWriter
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    public ReadOnlySpan<byte> Packet => _buffer.WrittenSpan;

    /// <summary>A string ends with one to four zeros, to fill a multiple of four bytes.</summary>
    public static int PaddedLength(int stringBytes) => (stringBytes + 4) & ~3;

    public void Write(int value) => BinaryPrimitives.WriteInt32BigEndian(Append(sizeof(int)), value);

    public void Write(long value) => BinaryPrimitives.WriteInt64BigEndian(Append(sizeof(long)), value);

    public void Write(string text) =>
        Encoding.UTF8.GetBytes(text, Append(PaddedLength(Encoding.UTF8.GetByteCount(text))));

    /// <summary>Replaces the packet with a message of floats.</summary>
    public void SetMessage(string address, ReadOnlySpan<float> values)
    {
        _buffer.ResetWrittenCount();
        Write(address);
        Span<byte> tags = Append(PaddedLength(1 + values.Length));
        tags[0] = (byte)',';
        tags.Slice(1, values.Length).Fill((byte)'f');
        foreach (float value in values)
        {
            Write(BitConverter.SingleToInt32Bits(value));
        }
    }

    private Span<byte> Append(int count)
    {
        Span<byte> bytes = _buffer.GetSpan(count)[..count];
        bytes.Clear();
        _buffer.Advance(count);
        return bytes;
    }
}
