using PadRealtime.Engine;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>Reads a WAV or RF64 header front to back, so that files and pipes are alike.</summary>
internal static class WavParser
{
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        (start.StartsWith("RIFF"u8) || start.StartsWith("RF64"u8) || start.StartsWith("BW64"u8))
        && (start.Length < 12 || start[8..].StartsWith("WAVE"u8));

    public static PcmDecoder Open(ByteReader input)
    {
        uint riffBytes = ReadUInt32LittleEndian(input.PeekHeader(12)[4..]);
        long? riffEnd = IsPlaceholder(riffBytes) ? null : input.Position + Chunk.HeaderBytes + riffBytes;
        input.Skip(12);

        byte[]? description = null;
        long longDataBytes = 0;
        Chunk chunk;
        while ((chunk = Chunk.Read(input, bigEndian: false)).Id != "data")
        {
            if (chunk.Id == "fmt ")
            {
                description = chunk.Peek(input, least: 16, most: 40).ToArray();
            }
            else if (chunk.Id == "ds64")
            {
                longDataBytes = ReadInt64LittleEndian(chunk.Peek(input, least: 16, most: 16)[8..]);
            }

            chunk.Skip(input);
        }

        if (description is null)
        {
            throw new InvalidDataException("it has no fmt chunk before its samples");
        }

        long? dataBytes = longDataBytes is > 0 and < long.MaxValue / 2
            ? longDataBytes
            : BelievableLength(input, chunk.Size, riffEnd);
        var format = new StreamFormat(
            SampleRate: ReadInt32LittleEndian(description.AsSpan(4)),
            Channels: ReadUInt16LittleEndian(description.AsSpan(2)));
        SampleEncoding encoding = EncodingOf(description, format.Channels, isTruncated: dataBytes > input.Remaining);
        return new PcmDecoder(input, format, SampleLayout.InWav(encoding), dataBytes);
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

    private static SampleEncoding EncodingOf(ReadOnlySpan<byte> description, int channels, bool isTruncated)
    {
        var tag = (WavTag)ReadUInt16LittleEndian(description);
        if (tag == WavTag.Extensible && description.Length >= 26)
        {
            tag = (WavTag)ReadUInt16LittleEndian(description[24..]);
        }

        int frameBytes = ReadUInt16LittleEndian(description[12..]);
        int bits = ReadUInt16LittleEndian(description[14..]);
        return tag switch
        {
            // Outside the extensible format, which end of the word holds these bits is the writer's secret.
            WavTag.Pcm when bits == 24 && frameBytes == 4 * channels => throw Foreign("24-bit WAV in 32-bit words"),
            WavTag.Pcm => SampleLayout.IntegerOf(bits) ?? throw Foreign($"{bits}-bit WAV"),
            WavTag.Float when bits == 32 => SampleEncoding.Float32,
            WavTag.Float when bits == 64 => SampleEncoding.Float64,
            WavTag.MuLaw => SampleEncoding.MuLaw,
            WavTag.ALaw => SampleEncoding.ALaw,
            WavTag.Float => throw Foreign($"{bits}-bit float WAV"),
            WavTag.MicrosoftAdpcm or WavTag.ImaAdpcm => throw Foreign("ADPCM in WAV"),
            WavTag.Gsm => throw Foreign("GSM in WAV"),
            WavTag.Mp3 => throw Foreign("MP3 in WAV"),
            _ => throw Foreign($"WAV with codec 0x{(int)tag:X4}"),
        };

        ForeignFormatException Foreign(string name) => new(name, isTruncated);
    }
}
