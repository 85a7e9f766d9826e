using PadRealtime.IO.Files.Tags;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>Reads a WAV, RIFX or RF64 header front to back, so that files and pipes are alike.</summary>
internal static class WavParser
{
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        (start.StartsWith("RIFF"u8) || start.StartsWith("RIFX"u8) || start.StartsWith("RF64"u8)
            || start.StartsWith("BW64"u8))
        && (start.Length < 12 || start[8..].StartsWith("WAVE"u8));

    public static PcmDecoder Open(ByteReader input, Metadata metadata)
    {
        ReadOnlySpan<byte> start = input.PeekHeader(12);
        bool bigEndian = start.StartsWith("RIFX"u8);
        uint riffBytes = bigEndian ? ReadUInt32BigEndian(start[4..]) : ReadUInt32LittleEndian(start[4..]);
        long? riffEnd = IsPlaceholder(riffBytes) ? null : input.Position + Chunk.HeaderBytes + riffBytes;
        input.Skip(12);
        metadata.Container = Container.Wav;

        WavDescription? description = null;
        long longDataBytes = 0;
        Chunk chunk;
        while ((chunk = Chunk.Read(input, bigEndian)).Id != "data")
        {
            if (chunk.Id == "fmt ")
            {
                description = new WavDescription(chunk.Peek(input, least: 16, most: 40).ToArray(), bigEndian);
            }
            else if (chunk.Id == "ds64")
            {
                longDataBytes = ReadInt64LittleEndian(chunk.Peek(input, least: 16, most: 16)[8..]);
            }

            SoundEnd.Keep(input, chunk, metadata, bigEndian);
        }

        if (description is null)
        {
            throw new InvalidDataException("it has no fmt chunk before its samples");
        }

        long? dataBytes = longDataBytes is > 0 and < long.MaxValue / 2
            ? longDataBytes
            : BelievableLength(input, chunk.Size, riffEnd);
        (metadata.ChannelMask, metadata.IsAmbisonic) = (description.ChannelMask, description.IsAmbisonic);
        var end = new SoundEnd(input, metadata, bigEndian);
        if (description.ForeignName is { } name)
        {
            bool isTruncated = dataBytes > input.Remaining;
            if (dataBytes <= input.Remaining)
            {
                input.Skip(dataBytes.Value);
                isTruncated = !end.TryFinish(dataBytes.Value, partFrame: 0);
            }

            throw new ForeignFormatException(name, isTruncated);
        }

        return new PcmDecoder(input, description.Format, description.Layout(input), dataBytes, end);
    }

    /// <summary>
    /// A writer that cannot seek back leaves 0, or a length near 2 or 4 GB: SoX 0x7FFFF000 rounded down to whole
    /// frames, arecord 0x80000000, FFmpeg 0xFFFFFFFF.
    /// </summary>
    private static bool IsPlaceholder(uint size) => size is 0 or (>= 0x7FFF_0000 and <= 0x8000_FFFF) or >= 0xFFFF_0000;

    /// <summary>The length of the samples, or null when they run to the end of the input.</summary>
    private static long? BelievableLength(ByteReader input, uint size, long? riffEnd)
    {
        if (size == 0)
        {
            return IsChunkNext(input, riffEnd) ? 0 : null;
        }

        if (IsPlaceholder(size))
        {
            return size < input.Remaining && IsChunkAfter(input, size) ? size : null;
        }

        // Some recorders carry on past 4 GB and let the length wrap round.
        return input.Remaining - size > uint.MaxValue ? null : size;
    }

    /// <summary>Whether a file just happens to be as long as a placeholder: then another chunk follows.</summary>
    private static bool IsChunkAfter(ByteReader input, long size)
    {
        long start = input.Position;
        input.Skip(size + (size & 1));
        bool found = IsChunkNext(input, input.Length);
        input.Seek(start);
        return found;
    }

    private static bool IsChunkNext(ByteReader input, long? end)
    {
        long? room = end - input.Position - Chunk.HeaderBytes;
        return room >= 0
            && input.Peek(Chunk.HeaderBytes) is var next
            && Chunk.StartsWithId(next)
            && ReadUInt32LittleEndian(next[4..]) <= room;
    }
}
