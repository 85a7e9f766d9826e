using System.Buffers.Binary;
using PadRealtime.IO.Files.Tags;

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

    /// <summary>A whole chunk, with its pad.</summary>
    public static byte[] Build(string id, byte[] body, bool bigEndian) =>
    [
        .. System.Text.Encoding.ASCII.GetBytes(id),
        .. BitConverter.GetBytes(bigEndian ? BinaryPrimitives.ReverseEndianness(body.Length) : body.Length),
        .. body, .. new byte[body.Length % 2],
    ];

    public static byte[] Build(IEnumerable<Part> parts, bool bigEndian)
    {
        using var all = new MemoryStream();
        foreach (Part part in parts)
        {
            all.Write(Build(part.Id, part.Body, bigEndian));
        }

        return all.ToArray();
    }

    public static bool IsCommonId(ReadOnlySpan<byte> id) => System.Text.Encoding.ASCII.GetString(id)
        is "fmt " or "data" or "fact" or "LIST" or "cue " or "id3 " or "iXML" or "COMM" or "SSND" or "ID3 ";

    public static bool StartsWithId(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderBytes && !bytes[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~');

    /// <summary>The start of the body, which a sound file fills to at least <paramref name="least"/> bytes.</summary>
    public ReadOnlySpan<byte> Peek(ByteReader input, int least, int most) =>
        Size >= least
            ? input.PeekHeader((int)Math.Min(Size, most))
            : throw new InvalidDataException($"its {Id.TrimEnd()} chunk is too short");

    public void Skip(ByteReader input)
    {
        input.Skip(Size);
        SkipPad(input);
    }

    /// <summary>
    /// The pad after an odd size may hold any byte, so only a familiar name shows that it was forgotten.
    /// </summary>
    public void SkipPad(ByteReader input)
    {
        if (Size % 2 == 1 && !IsCommonId(input.Peek(4)))
        {
            input.Skip(1);
        }
    }
}
