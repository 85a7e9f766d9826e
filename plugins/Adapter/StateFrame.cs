using System.Buffers.Binary;
using System.Text;
using PadRealtime.Storage;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// The bytes that a host stores: "PADS", then the length and the checksum of some JSON, then the JSON. A changed digit
/// would be valid JSON, so only the checksum can tell that it is damage.
/// </summary>
internal static class StateFrame
{
    private const int HeaderSize = 12;

    /// <summary>Moves some bytes to or from a host's stream, and returns how many; 0 or less when it cannot.</summary>
    public delegate long Transfer(Span<byte> bytes);

    public static byte[] Wrap(string json)
    {
        byte[] frame = [.. "PADS"u8, .. new byte[8], .. Encoding.UTF8.GetBytes(json)];
        BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(4), frame.Length - HeaderSize);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(8), Checksum.Of(frame.AsSpan(HeaderSize)));
        return frame;
    }

    /// <exception cref="FormatException">The bytes are not a whole frame.</exception>
    public static string Unwrap(ReadOnlySpan<byte> frame)
    {
        int size = SizeOf(frame);
        return frame.Length < size ? throw new FormatException("the stored state is cut short")
            : BinaryPrimitives.ReadUInt32LittleEndian(frame[8..]) != Checksum.Of(frame[HeaderSize..size])
                ? throw new FormatException("the stored state is damaged")
            : Encoding.UTF8.GetString(frame[HeaderSize..size]);
    }

    /// <summary>Takes one frame from a stream, and nothing after it.</summary>
    /// <exception cref="FormatException">The stream does not hold a whole frame.</exception>
    public static byte[] Read(Transfer read)
    {
        byte[] frame = new byte[HeaderSize];
        Array.Resize(ref frame, SizeOf(TransferAll(read, frame) ? frame : []));
        return TransferAll(read, frame.AsSpan(HeaderSize))
            ? frame
            : throw new FormatException("the stored state is cut short");
    }

    /// <summary>Hosts may take or give any number of bytes at a time.</summary>
    public static bool TransferAll(Transfer transfer, Span<byte> bytes)
    {
        while (!bytes.IsEmpty && transfer(bytes) is var count and > 0 && count <= bytes.Length)
        {
            bytes = bytes[(int)count..];
        }

        return bytes.IsEmpty;
    }

    private static int SizeOf(ReadOnlySpan<byte> frame) =>
        frame.Length >= HeaderSize && frame.StartsWith("PADS"u8)
        && BinaryPrimitives.ReadInt32LittleEndian(frame[4..]) is var length and >= 0 and <= JsonField.MostCharacters
            ? HeaderSize + length
            : throw new FormatException("the stored state is not a PadRealtime plugin's");
}
