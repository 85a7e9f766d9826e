using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>The tags in the chunks of WAV and AIFF files.</summary>
internal static class ChunkTags
{
    /// <summary>BWF's time stamp, under the name that FFmpeg gives it.</summary>
    public const string TimeReference = "TIME_REFERENCE";

    private const int TimeReferenceOffset = 338;

    public static Dictionary<string, string> InAiff => field ??= new()
    {
        ["NAME"] = "TITLE",
        ["AUTH"] = "ARTIST",
        ["ANNO"] = "COMMENT",
        ["(c) "] = "COPYRIGHT",
    };

    private static Dictionary<string, string> InInfo => field ??= new()
    {
        ["INAM"] = "TITLE",
        ["IART"] = "ARTIST",
        ["IPRD"] = "ALBUM",
        ["ICRD"] = "DATE",
        ["IGNR"] = "GENRE",
        ["ICMT"] = "COMMENT",
        ["ICOP"] = "COPYRIGHT",
        ["ITRK"] = "TRACKNUMBER",
        ["IPRT"] = "TRACKNUMBER",
        ["ISFT"] = "ENCODER",
    };

    /// <summary>Structure, padding, and summaries of the old samples that would be wrong for the new.</summary>
    public static bool IsRebuilt(string id) => id is "fmt " or "data" or "fact" or "ds64" or "COMM" or "SSND" or "FVER"
        or "JUNK" or "junk" or "PAD " or "FLLR" or "PEAK" or "levl" or "MD5 ";

    /// <summary>Old files are in Latin-1, and new ones in UTF-8.</summary>
    public static string Text(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public static void Read(Part part, Metadata metadata)
    {
        if (part.IsId3)
        {
            Id3Tag.Contents contents = Id3Tag.Read(part.Body);
            contents.Tags.ForEach(tag => metadata.AddTag(tag.Name, tag.Value));
            metadata.Pictures.AddRange(contents.Pictures);
        }
        else if (part.ListType == "INFO")
        {
            foreach ((string id, Range body) in Members(part.Body))
            {
                metadata.AddTag(InInfo.GetValueOrDefault(id, id), Text(part.Body.AsSpan(body)));
            }
        }
        else if (part.IsTags)
        {
            metadata.AddTag(InAiff[part.Id], Text(part.Body));
        }
        else if (part is { Id: "bext", Body.Length: >= TimeReferenceOffset + sizeof(long) })
        {
            metadata.AddTag(TimeReference, $"{ReadUInt64LittleEndian(part.Body.AsSpan(TimeReferenceOffset))}");
        }
        else if (part is { Id: "CHAN", Body: [0, 1, 0, 0, _, _, _, _, ..] })
        {
            metadata.ChannelMask = ReadUInt32BigEndian(part.Body.AsSpan(4));
        }
    }

    /// <summary>The chunks inside a LIST.</summary>
    public static IEnumerable<(string Id, Range Body)> Members(byte[] list)
    {
        for (int at = 4; at + Chunk.HeaderBytes <= list.Length;)
        {
            int start = at + Chunk.HeaderBytes;
            int end = (int)Math.Min(list.Length, start + (long)ReadUInt32LittleEndian(list.AsSpan(at + 4)));
            yield return (Encoding.ASCII.GetString(list, at, 4), start..end);
            at = end + (end & 1);
        }
    }

    /// <summary>
    /// A WAV or AIFF file's chunks. Tags that came in another form become ID3, which holds any of them, and for WAV the
    /// INFO list that more programs read.
    /// </summary>
    public static Part[] For(Container output, Metadata metadata)
    {
        Part[] own = metadata.PartsFor(output);
        if (own.Any(part => part.IsId3) || (metadata.Container == output && !metadata.HasOuterId3))
        {
            return own;
        }

        byte[] info =
        [
            .. InInfo.DistinctBy(entry => entry.Value).SelectMany(entry =>
                metadata.Tags.Find(tag => tag.Name == entry.Value) is { } tag
                    ? Chunk.Build(entry.Key, Encoding.UTF8.GetBytes($"{tag.Value}\0"), bigEndian: false)
                    : []),
        ];
        bool addsInfo = output == Container.Wav && info.Length > 0 && !own.Any(part => part.ListType == "INFO");
        Part[] made =
        [
            new(output, "LIST", addsInfo ? [.. "INFO"u8, .. info] : []),
            new(output, output == Container.Wav ? "id3 " : "ID3 ", metadata.Id3()),
        ];
        return [.. own, .. made.Where(part => part.Body.Length > 0)];
    }
}
