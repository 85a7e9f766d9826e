using System.Buffers.Text;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>The tags of FLAC, Vorbis and Opus (RFC 9639, 8.6).</summary>
internal static class VorbisComments
{
    public const string PictureTag = "METADATA_BLOCK_PICTURE";

    public static void Read(ReadOnlySpan<byte> block, Metadata metadata)
    {
        // The vendor comes first, and then a count that the lengths make needless.
        for (bool isVendor = true; TryReadUInt32LittleEndian(block, out uint size) && size <= block.Length - 4;)
        {
            string[] comment = Encoding.UTF8.GetString(block.Slice(4, (int)size)).Split('=', 2);
            block = block[Math.Min(block.Length, (isVendor ? 8 : 4) + (int)size)..];
            if (!isVendor && comment is [string name, string value])
            {
                Add(name, value, metadata);
            }

            isVendor = false;
        }
    }

    public static byte[] Write(Tag[] tags)
    {
        static byte[] Counted(string text) =>
            [.. BitConverter.GetBytes(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];
        static string Legal(string name) =>
            string.Concat(name.Select(c => c is >= ' ' and <= '}' and not '=' ? c : '_'));
        return
        [
            .. Counted("PadRealtime"), .. BitConverter.GetBytes(tags.Length),
            .. tags.SelectMany(tag => Counted($"{Legal(tag.Name)}={tag.Value}")),
        ];
    }

    private static void Add(string name, string value, Metadata metadata)
    {
        if (name.Equals(PictureTag, StringComparison.OrdinalIgnoreCase) && Base64.IsValid(value)
            && Picture.FromFlac(Convert.FromBase64String(value)) is { } picture)
        {
            metadata.Pictures.Add(picture);
        }
        else
        {
            metadata.AddTag(name, value);
        }
    }
}
