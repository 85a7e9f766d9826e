using System.Globalization;
using System.Text;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files.Flac;

/// <summary>
/// FLAC's metadata blocks. A WAV file's chunks travel in application blocks, as `flac --keep-foreign-metadata` has
/// them.
/// </summary>
internal static class FlacBlocks
{
    public static void Read(FlacBlock type, byte[] body, Metadata metadata)
    {
        if (type == FlacBlock.Comments)
        {
            VorbisComments.Read(body, metadata);
            if (metadata.Tags.Find(
                tag => tag.Name == FlacFormat.MaskTag) is { Value: ['0', 'x' or 'X', .. var hex] } tag
                && uint.TryParse(hex, NumberStyles.HexNumber, null, out uint mask))
            {
                metadata.ChannelMask = mask;
                metadata.Tags.Remove(tag);
            }
        }
        else if (type == FlacBlock.Picture && Picture.FromFlac(body) is { } picture)
        {
            metadata.Pictures.Add(picture);
        }
        else if (type == FlacBlock.Application && body.Length >= 12 && body.AsSpan().StartsWith("riff"u8))
        {
            string id = Encoding.ASCII.GetString(body, 4, 4);
            long size = Math.Min(BitConverter.ToUInt32(body, 8), body.Length - 12);
            if (id is not ("RIFF" or "RF64"))
            {
                metadata.Add(new Part(Container.Wav, id, body[12..(12 + (int)size)]), readsTags: false);
            }
        }
        else if (type is not (FlacBlock.StreamInfo or FlacBlock.Padding or FlacBlock.SeekTable))
        {
            metadata.Add(new Part(Container.Flac, $"{type}", body));
        }
    }

    /// <summary>
    /// All that follows the stream's description. Its size does not depend on <paramref name="frames"/>.
    /// </summary>
    public static IEnumerable<(FlacBlock Type, byte[] Body)> Write(
        Metadata metadata, Part[] parts, StreamFormat format, SampleEncoding encoding, long frames)
    {
        Tag[] layout = metadata.ChannelMask is > 0 and uint mask && mask != ChannelMasks.Usual(format.Channels)
            ? [new(FlacFormat.MaskTag, $"0x{mask:X4}")]
            : [];
        yield return (FlacBlock.Comments, VorbisComments.Write([.. metadata.Tags, .. layout]));
        foreach (Picture picture in metadata.Pictures)
        {
            yield return (FlacBlock.Picture, picture.ToFlac());
        }

        foreach (Part part in parts.Where(part => part.Home == Container.Flac))
        {
            yield return (Enum.Parse<FlacBlock>(part.Id), part.Body);
        }

        // The comments hold the tags from here on, and a stale copy would contradict them.
        Part[] chunks = Array.FindAll(parts, part => part is { Home: Container.Wav, IsTags: false });
        byte[] header = chunks.Length == 0 ? [] : WavHeader.Build(format, encoding, frames, metadata, chunks);
        for (int start = 0, end = 12; start < header.Length; start = end)
        {
            long size = start == 0 ? 4 : BitConverter.ToUInt32(header, start + 4);
            end = (int)Math.Min(header.Length, start + Chunk.HeaderBytes + size + (size & 1));
            yield return (FlacBlock.Application, [.. "riff"u8, .. header.AsSpan(start..end)]);
        }
    }
}
