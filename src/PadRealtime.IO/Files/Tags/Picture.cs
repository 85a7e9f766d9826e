using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>Cover art. ID3 and FLAC number its roles alike, with 3 for the front.</summary>
internal sealed record Picture(int Role, string Mime, string Description, byte[] Image)
{
    /// <summary>The width, height, depth and colours, which are 0 when unknown.</summary>
    private byte[] Shape { get; init; } = new byte[16];

    /// <summary>From a picture block (RFC 9639, 8.8); null if it is damaged.</summary>
    public static Picture? FromFlac(byte[] block)
    {
        long at = 4;
        byte[]? Next(long? length = null)
        {
            length ??= Next(4) is { } size ? ReadUInt32BigEndian(size) : block.Length;
            at += length.Value;
            return at <= block.Length ? block[(int)(at - length)..(int)at] : null;
        }

        return (Next(), Next(), Next(16), Next()) is ({ } mime, { } description, { } shape, { } image)
            ? new Picture(block[3], ChunkTags.Text(mime), ChunkTags.Text(description), image) { Shape = shape }
            : null;
    }

    public byte[] ToFlac()
    {
        static byte[] Word(int value) => BitConverter.GetBytes(ReverseEndianness(value));
        static byte[] Counted(byte[] bytes) => [.. Word(bytes.Length), .. bytes];
        return
        [
            .. Word(Role), .. Counted(Encoding.UTF8.GetBytes(Mime)), .. Counted(Encoding.UTF8.GetBytes(Description)),
            .. Shape, .. Counted(Image),
        ];
    }
}
