using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>Builds everything in a WAV file that comes before the samples.</summary>
internal static class WavHeader
{
    private const uint Unknown = uint.MaxValue;
    private const int Ds64Bytes = 28;

    private static ReadOnlySpan<byte> GuidAfterTag => [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

    /// <summary>
    /// The header for <paramref name="frames"/> frames, or with the placeholder lengths of a stream when that is null.
    /// Its size is the same either way: a JUNK chunk holds the place that RF64's lengths take (EBU Tech 3306).
    /// </summary>
    public static byte[] Build(StreamFormat format, SampleEncoding encoding, long? frames)
    {
        WavTag tag = TagOf(encoding);
        byte[] description = Describe(format, encoding, tag);
        bool hasFact = tag != WavTag.Pcm;
        int headerBytes = 12 + (8 + Ds64Bytes) + (8 + description.Length) + (hasFact ? 12 : 0) + 8;
        long dataBytes = (frames ?? 0) * format.Channels * SampleLayout.InWav(encoding).Bytes;
        long riffBytes = headerBytes - 8 + dataBytes + (dataBytes & 1);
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

        writer.Write("data"u8);
        writer.Write(Short(dataBytes));
        return header;
    }

    private static byte[] Describe(StreamFormat format, SampleEncoding encoding, WavTag tag)
    {
        int sampleBytes = SampleLayout.InWav(encoding).Bytes;
        bool isExtensible = format.Channels > 2 || (tag == WavTag.Pcm && sampleBytes > 2);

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
            const int Centre = 4, LeftAndRight = 3, Unassigned = 0;
            writer.Write((ushort)22);
            writer.Write((ushort)(8 * sampleBytes));
            writer.Write(format.Channels switch { 1 => Centre, 2 => LeftAndRight, _ => Unassigned });
            writer.Write((ushort)tag);
            writer.Write(GuidAfterTag);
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
