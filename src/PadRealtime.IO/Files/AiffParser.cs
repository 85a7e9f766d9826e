using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>Reads an AIFF or AIFF-C header.</summary>
internal static class AiffParser
{
    // SoX's length for a stream; FFmpeg's is 0.
    private const uint LeastPlaceholder = 0x7EFF_0000;
    private const int SoundPreambleBytes = 8, MostPadding = 1 << 16;

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith("FORM"u8) && start.Length >= 12 && start[8..].StartsWith("AIF"u8);

    public static PcmDecoder Open(ByteReader input, Metadata metadata)
    {
        bool namesCodec = input.PeekHeader(12).EndsWith("AIFC"u8);
        input.Skip(12);
        metadata.Container = Container.Aiff;

        byte[]? common = null;
        (long Position, Chunk Chunk)? sound = null;
        while (true)
        {
            Chunk chunk = Chunk.Read(input, bigEndian: true);
            if (chunk.Id == "COMM")
            {
                common = chunk.Peek(input, least: 18, most: namesCodec ? 22 : 18).ToArray();
            }
            else if (chunk.Id == "SSND")
            {
                sound = (input.Position, chunk);
            }

            if (common is not null && sound is { } found)
            {
                var end = new SoundEnd(input, metadata, bigEndian: true);
                return OpenSound(input, common, found.Position, found.Chunk.Size, end);
            }

            if (sound is null)
            {
                SoundEnd.Keep(input, chunk, metadata, bigEndian: true);
            }
            else
            {
                chunk.Skip(input); // It is kept with whatever else follows the samples.
            }
        }
    }

    private static PcmDecoder OpenSound(
        ByteReader input, ReadOnlySpan<byte> common, long position, uint size, SoundEnd end)
    {
        if (position != input.Position)
        {
            // The chunks may come in either order.
            input.Seek(input.Length is null
                ? throw new InvalidDataException("its samples come before their description, so it cannot be piped")
                : position);
        }

        long lead = SoundPreambleBytes + (long)ReadUInt32BigEndian(input.PeekHeader(SoundPreambleBytes));
        input.Skip(lead);
        bool isUnknown = size <= lead || (size >= LeastPlaceholder && !(size - lead <= input.Remaining));
        long? dataBytes = isUnknown ? null : size - lead;
        if (size == lead && Chunk.StartsWithId(input.Peek(Chunk.HeaderBytes)))
        {
            dataBytes = 0;
        }

        var format = new StreamFormat(ReadExtended(common[8..]), Channels: ReadUInt16BigEndian(common));
        SampleLayout layout = LayoutOf(common, isTruncated: dataBytes > input.Remaining);

        // The count of frames is the length, and the chunk may be padded past it to a whole block.
        long counted = (long)ReadUInt32BigEndian(common[2..]) * format.Channels * layout.Bytes;
        long spare = counted > 0 && dataBytes - counted is > 0 and <= MostPadding ? (dataBytes ?? 0) - counted : 0;
        return new PcmDecoder(input, format, layout, dataBytes, end, spare);
    }

    private static SampleLayout LayoutOf(ReadOnlySpan<byte> common, bool isTruncated)
    {
        int bits = ReadUInt16BigEndian(common[6..]);
        string codec = common.Length < 22 ? "NONE" : System.Text.Encoding.ASCII.GetString(common[18..]);
        return codec.ToUpperInvariant() switch
        {
            "NONE" or "TWOS" => new(Integer(), BigEndian: true),
            "SOWT" => new(Integer()),
            "RAW " => new(SampleEncoding.Pcm8, Unsigned: true),
            "IN24" => new(SampleEncoding.Pcm24, BigEndian: true),
            "IN32" => new(SampleEncoding.Pcm32, BigEndian: true),
            "FL32" => new(SampleEncoding.Float32, BigEndian: true),
            "FL64" => new(SampleEncoding.Float64, BigEndian: true),
            "ULAW" => new(SampleEncoding.MuLaw),
            "ALAW" => new(SampleEncoding.ALaw),
            _ => throw new ForeignFormatException("compressed AIFF-C", isTruncated),
        };

        SampleEncoding Integer() =>
            SampleLayout.IntegerOf(bits) ?? throw new InvalidDataException($"its header claims {bits}-bit samples");
    }

    /// <summary>An 80-bit float, rounded: 15 bits of biased exponent, then a mantissa with its leading 1.</summary>
    private static int ReadExtended(ReadOnlySpan<byte> bytes) =>
        (int)Math.Round(Math.ScaleB(ReadUInt64BigEndian(bytes[2..]), ReadUInt16BigEndian(bytes) - 16383 - 63));
}
