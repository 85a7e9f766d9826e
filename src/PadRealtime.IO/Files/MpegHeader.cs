using System.Buffers.Binary;
using NLayer;
using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>The four bytes that open a frame of MPEG audio (ISO 11172-3 and 13818-3, 2.4.2.3).</summary>
internal readonly record struct MpegHeader(uint Bits)
{
    public const int Bytes = 4;

    /// <summary>The longest frame: layer II at 160 kbit/s and 8 kHz.</summary>
    public const int MaxFrameBytes = 2881;

    /// <summary>False also for the free format, whose frames do not state their length.</summary>
    public bool IsValid =>
        Field(21, 11) == 0x7FF && Version != MpegVersion.Unknown && Layer != MpegLayer.Unknown
        && BitRateIndex is not (0 or 15) && SampleRateIndex != 3;

    public MpegVersion Version => Field(19, 2) switch
    {
        0 => MpegVersion.Version25,
        2 => MpegVersion.Version2,
        3 => MpegVersion.Version1,
        _ => MpegVersion.Unknown,
    };

    public MpegLayer Layer => (MpegLayer)((4 - Field(17, 2)) % 4);

    public bool HasCrc => Field(16, 1) == 0;

    public int BitRateIndex => Field(12, 4);

    public int SampleRateIndex => Field(10, 2);

    public MpegChannelMode ChannelMode => (MpegChannelMode)Field(6, 2);

    public int ChannelModeExtension => Field(4, 2);

    public bool IsCopyrighted => Field(3, 1) == 1;

    public StreamFormat Format => new(
        SampleRateIndex switch { 0 => 44_100, 1 => 48_000, _ => 32_000 }
            / Version switch { MpegVersion.Version1 => 1, MpegVersion.Version2 => 2, _ => 4 },
        ChannelMode == MpegChannelMode.Mono ? 1 : 2);

    /// <summary>The samples that the frame decodes to, in each channel.</summary>
    public int SampleCount => Layer == MpegLayer.LayerI ? 384 : Layer == MpegLayer.LayerIII && !IsMpeg1 ? 576 : 1152;

    public int BitRate => 8000 * KilobytesASecond[BitRateIndex];

    public int FrameBytes
    {
        get
        {
            int slotBytes = Layer == MpegLayer.LayerI ? 4 : 1;
            return ((SampleCount / 8 / slotBytes * BitRate / Format.SampleRate) + Field(9, 1)) * slotBytes;
        }
    }

    /// <summary>The length of layer III's side information, which follows the header.</summary>
    public int SideInfoBytes => ChannelMode == MpegChannelMode.Mono ? (IsMpeg1 ? 17 : 9) : (IsMpeg1 ? 32 : 17);

    private bool IsMpeg1 => Version == MpegVersion.Version1;

    private ReadOnlySpan<byte> KilobytesASecond => (IsMpeg1, Layer) switch
    {
        (true, MpegLayer.LayerI) => [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56],
        (true, MpegLayer.LayerII) => [0, 4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48],
        (true, _) => [0, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40],
        (false, MpegLayer.LayerI) => [0, 4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32],
        (false, _) => [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20],
    };

    public static MpegHeader At(ReadOnlySpan<byte> bytes) =>
        new(bytes.Length < Bytes ? 0 : BinaryPrimitives.ReadUInt32BigEndian(bytes));

    /// <summary>Whether this is a frame of the same stream: only the bit rate and channel mode may change.</summary>
    public bool Continues(MpegHeader other) =>
        IsValid && Version == other.Version && Layer == other.Layer && SampleRateIndex == other.SampleRateIndex;

    private int Field(int lowestBit, int width) => (int)(Bits >> lowestBit) & ((1 << width) - 1);
}
