using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>ID3v1 and APE tags, at the very end of a file.</summary>
internal static class TrailingTags
{
    private const int ApeFooterBytes = 32;

    public static bool StartAt(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("TAG"u8) || bytes.StartsWith("APETAGEX"u8)
            || bytes is [(byte)'I', (byte)'D', (byte)'3', < 5, 0, ..];

    /// <summary>Keeps a file's, and leaves the input where it was.</summary>
    public static void Read(ByteReader input, Metadata metadata)
    {
        if (input.Length is not { } length)
        {
            return;
        }

        long position = input.Position, start = length;
        ReadOnlySpan<byte> Before(int count)
        {
            input.Seek(Math.Max(0, start - count));
            return start - count >= position ? input.Peek(count) : [];
        }

        if (Before(Id3Tag.OldBytes) is var old && old.StartsWith("TAG"u8))
        {
            (string Name, Range Place)[] fields =
                [("TITLE", 3..33), ("ARTIST", 33..63), ("ALBUM", 63..93), ("DATE", 93..97)];
            foreach ((string name, Range place) in fields.Where(
                field => !metadata.Tags.Exists(t => t.Name == field.Name)))
            {
                metadata.AddTag(name, ChunkTags.Text(old[place]).TrimEnd());
            }

            start -= Id3Tag.OldBytes;
        }

        if (Before(ApeFooterBytes) is var footer && footer.StartsWith("APETAGEX"u8))
        {
            long size = ReadUInt32LittleEndian(footer[12..]) + (footer[23] >= 0x80 ? ApeFooterBytes : 0L);
            start -= size <= start - position && metadata.HasRoomFor(size) ? size : 0;
        }

        input.Seek(start);
        metadata.Trailer = input.Take(length - start);
        input.Seek(position);
    }
}
