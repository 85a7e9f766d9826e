using System.Text;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>Writes AIFF, or AIFF-C for samples that are not integers.</summary>
internal sealed class AiffWriter : PcmWriter
{
    private const uint AiffCVersion = 0xA280_5140, LayoutByMask = 1 << 16;

    private readonly StreamFormat _format;
    private readonly SampleLayout _layout;

    private AiffWriter(OutputFile output, StreamFormat format, SampleLayout layout, Metadata metadata)
        : base(output, format, layout, metadata, Container.Aiff)
    {
        (_format, _layout) = (format, layout);
        Start();
    }

    private string? Codec => _layout.Encoding switch
    {
        SampleEncoding.Float32 => "fl32",
        SampleEncoding.Float64 => "fl64",
        SampleEncoding.MuLaw => "ulaw",
        SampleEncoding.ALaw => "alaw",
        _ => null,
    };

    public static AiffWriter Create(
        OutputFile output, StreamFormat format, SampleEncoding encoding, Metadata metadata) =>
        new(output, format, new SampleLayout(encoding, BigEndian: true), metadata);

    protected override byte[] Header(Part[] parts, long? frames, int bytesAfter)
    {
        static byte[] Field(long value, int bytes) => [.. BitConverter.GetBytes(value).Take(bytes).Reverse()];

        // The rate is an 80-bit float: a biased exponent, and a mantissa with its leading 1.
        int exponent = int.Log2(_format.SampleRate);
        byte[] common =
        [
            .. Field(_format.Channels, 2), .. Field(frames ?? 0, 4), .. Field(8 * _layout.Bytes, 2),
            .. Field(16383 + exponent, 2), .. Field((long)_format.SampleRate << (63 - exponent), 8),
            .. Encoding.ASCII.GetBytes(Codec is null ? "" : $"{Codec}\0\0"),
        ];
        bool namesSpeakers = _format.Channels > 2 && Metadata.ChannelMask > 0 && !parts.Any(part => part.Id == "CHAN");
        byte[] layout = [.. Field(LayoutByMask, 4), .. Field(Metadata.ChannelMask ?? 0, 4), 0, 0, 0, 0];
        byte[] chunks =
        [
            .. Codec is null ? [] : Chunk.Build("FVER", Field(AiffCVersion, 4), bigEndian: true),
            .. Chunk.Build("COMM", common, bigEndian: true),
            .. namesSpeakers ? Chunk.Build("CHAN", layout, bigEndian: true) : [],
            .. Chunk.Build(parts, bigEndian: true),
        ];
        long soundBytes = 8 + ((frames ?? 0) * _format.Channels * _layout.Bytes);
        long formBytes = 4 + chunks.Length + Chunk.HeaderBytes + soundBytes + (soundBytes & 1) + bytesAfter;

        // Lengths that do not fit are left unknown, as in a stream, and readers go on to the end.
        byte[] Length(long bytes) => Field(frames is null || formBytes > uint.MaxValue ? 0 : bytes, 4);
        return
        [
            .. "FORM"u8, .. Length(formBytes), .. Codec is null ? "AIFF"u8 : "AIFC"u8, .. chunks,
            .. "SSND"u8, .. Length(soundBytes), .. new byte[8],
        ];
    }
}
