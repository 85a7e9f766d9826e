using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>Builds everything in a WAV file that comes before the samples.</summary>
internal static class WavHeader
{
    private const uint Unknown = uint.MaxValue;
    private const int Ds64Bytes = 28;

    /// <summary>Whether a file starts as those written here do.</summary>
    public static bool IsOwn(ReadOnlySpan<byte> start) =>
        start.Length >= 52
            && start[12..].StartsWith(start.StartsWith("RF64"u8) ? "ds64\x1C\0\0\0"u8 : "JUNK\x1C\0\0\0"u8)
        && start[48..].StartsWith("fmt "u8);

    /// <summary>
    /// The header for <paramref name="frames"/> frames, or with the placeholder lengths of a stream when that is null.
    /// Its size is the same either way: a JUNK chunk holds the place that RF64's lengths take (EBU Tech 3306).
    /// </summary>
    public static byte[] Build(
        StreamFormat format,
        SampleEncoding encoding,
        long? frames,
        Metadata? metadata = null,
        Part[]? parts = null,
        int bytesAfter = 0)
    {
        WavTag tag = TagOf(encoding);
        byte[] description = Describe(format, encoding, tag, metadata), chunks = Chunk.Build(parts ?? [], false);
        bool hasFact = tag != WavTag.Pcm;
        int headerBytes = 12 + (8 + Ds64Bytes) + (8 + description.Length) + (hasFact ? 12 : 0) + chunks.Length + 8;
        long dataBytes = (frames ?? 0) * format.Channels * SampleLayout.InWav(encoding).Bytes;
        long riffBytes = headerBytes - 8 + dataBytes + (dataBytes & 1) + bytesAfter;
        bool isRf64 = riffBytes >= Unknown;
        uint Short(long length) => frames is null || isRf64 ? Unknown : (uint)length;

        byte[] header = new byte[headerBytes];
        using var writer = new BinaryWriter(new MemoryStream(header));
        writer.Write(isRf64 ? "RF64"u8 : "RIFF"u8);
        writer.Write(Short(riffBytes));
        writer.Write("WAVE"u8);

        writer.Write(isRf64 ? "ds64"u8 : "JUNK"u8);
        writer.Write(Ds64Bytes);
        writer.Write(isRf64 ? riffBytes : 0);
        writer.Write(isRf64 ? dataBytes : 0);
        writer.Write(isRf64 ? frames!.Value : 0);
        writer.Write(0); // No other chunk needs a long length.

        writer.Write("fmt "u8);
        writer.Write(description.Length);
        writer.Write(description);

        if (hasFact)
        {
            // A reader that finds a count here may believe it, so a stream has none.
            writer.Write(frames is null ? "JUNK"u8 : "fact"u8);
            writer.Write(sizeof(uint));
            writer.Write(Short(frames ?? 0));
        }

        writer.Write(chunks);
        writer.Write("data"u8);
        writer.Write(Short(dataBytes));
        return header;
    }

    private static byte[] Describe(StreamFormat format, SampleEncoding encoding, WavTag tag, Metadata? metadata)
    {
        int sampleBytes = SampleLayout.InWav(encoding).Bytes;
        uint usual = ChannelMasks.Usual(format.Channels), mask = metadata?.ChannelMask ?? usual;
        bool isAmbisonic = metadata?.IsAmbisonic == true;
        bool isExtensible = format.Channels > 2 || (tag == WavTag.Pcm && sampleBytes > 2) || mask != usual;

        // Outside plain PCM, the 16 common bytes are followed by the size of an extension, even an empty one.
        byte[] description = new byte[isExtensible ? 40 : tag == WavTag.Pcm ? 16 : 18];
        using var writer = new BinaryWriter(new MemoryStream(description));
        writer.Write((ushort)(isExtensible ? WavTag.Extensible : tag));
        writer.Write((ushort)format.Channels);
        writer.Write(format.SampleRate);
        writer.Write(format.SampleRate * format.Channels * sampleBytes);
        writer.Write((ushort)(format.Channels * sampleBytes));
        writer.Write((ushort)(8 * sampleBytes));
        if (isExtensible)
        {
            writer.Write((ushort)22);
            writer.Write((ushort)(8 * sampleBytes));
            writer.Write(isAmbisonic ? 0 : mask); // B-format's channels are not speakers.
            writer.Write((ushort)tag);
            writer.Write(isAmbisonic ? WavDescription.AmbisonicGuid : WavDescription.UsualGuid);
        }

        return description;
    }

    private static WavTag TagOf(SampleEncoding encoding) => encoding switch
    {
        SampleEncoding.Float32 or SampleEncoding.Float64 => WavTag.Float,
        SampleEncoding.MuLaw => WavTag.MuLaw,
        SampleEncoding.ALaw => WavTag.ALaw,
        _ => WavTag.Pcm,
    };
}
