using System.Buffers.Binary;

namespace PadRealtime.IO.Files;

/// <summary>The name and size that open each part of a WAV or AIFF file.</summary>
internal readonly record struct Chunk(string Id, uint Size)
{
    public const int HeaderBytes = 8;

    /// <summary>Reads a chunk's header, and leaves the input at its body.</summary>
    public static Chunk Read(ByteReader input, bool bigEndian)
    {
        ReadOnlySpan<byte> header = input.PeekHeader(HeaderBytes);
        if (!StartsWithId(header))
        {
            throw new InvalidDataException("its header is damaged");
        }

        var chunk = new Chunk(
            System.Text.Encoding.ASCII.GetString(header[..4]),
            bigEndian
                ? BinaryPrimitives.ReadUInt32BigEndian(header[4..])
                : BinaryPrimitives.ReadUInt32LittleEndian(header[4..]));
        input.Skip(HeaderBytes);
        return chunk;
    }

    public static bool StartsWithId(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderBytes && !bytes[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~');

    /// <summary>The start of the body, which a sound file fills to at least <paramref name="least"/> bytes.</summary>
    public ReadOnlySpan<byte> Peek(ByteReader input, int least, int most) =>
        Size >= least
            ? input.PeekHeader((int)Math.Min(Size, most))
            : throw new InvalidDataException($"its {Id.TrimEnd()} chunk is too short");

    /// <summary>Skips the body, and the pad after one of odd size, unless the writer forgot it.</summary>
    public void Skip(ByteReader input)
    {
        input.Skip(Size);
        if (Size % 2 == 1 && !IsCommonId(input.Peek(4)))
        {
            input.Skip(1);
        }
    }

    // A pad may hold any byte, so only a familiar name shows that it is missing.
    private static bool IsCommonId(ReadOnlySpan<byte> id) =>
        System.Text.Encoding.ASCII.GetString(id) is "fmt " or "data" or "fact" or "LIST" or "COMM" or "SSND";
}
