using System.Buffers.Binary;
using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>The four bytes that open a frame of MPEG audio (ISO 11172-3 and 13818-3).</summary>
internal readonly record struct MpegHeader(uint Bits)
{
    public const int Bytes = 4;

    /// <summary>False also for the free format, whose frames do not state their length.</summary>
    public bool IsValid =>
        Field(21, 11) == 0x7FF && RateDivisor != 0 && Layer != 4 && BitRateIndex is not (0 or 15) && BaseRate != 0;

    public StreamFormat Format => new(BaseRate / RateDivisor, IsMono ? 1 : 2);

    /// <summary>The samples that the frame decodes to, in each channel.</summary>
    public int SampleCount => Layer == 1 ? 384 : Layer == 3 && !IsMpeg1 ? 576 : 1152;

    public int BytesPerSecond => 1000 * KilobytesPerSecond[BitRateIndex];

    public int FrameBytes
    {
        get
        {
            int slotBytes = Layer == 1 ? 4 : 1;
            int paddingSlots = Field(9, 1);
            return ((SampleCount / slotBytes * BytesPerSecond / Format.SampleRate) + paddingSlots) * slotBytes;
        }
    }

    /// <summary>The length of layer III's side information, which follows the header.</summary>
    public int SideInfoBytes => IsMono ? (IsMpeg1 ? 17 : 9) : (IsMpeg1 ? 32 : 17);

    public bool IsLayer3 => Layer == 3;

    /// <summary>Where each granule's global gain is in each channel, in bits from the start of the frame.</summary>
    public IEnumerable<int> GainBits
    {
        get
        {
            int checksum = Field(16, 1) == 0 ? 16 : 0, each = IsMpeg1 ? 59 : 63;
            int first = (8 * Bytes) + checksum + (IsMpeg1 ? (IsMono ? 18 : 20) : (IsMono ? 9 : 10)) + 21;
            return Enumerable.Range(0, Format.Channels * (IsMpeg1 ? 2 : 1)).Select(i => first + (i * each));
        }
    }

    /// <summary>1, 2 and 4 for MPEG-1, MPEG-2 and MPEG-2.5.</summary>
    private int RateDivisor => Field(19, 2) switch { 3 => 1, 2 => 2, 0 => 4, _ => 0 };

    private int Layer => 4 - Field(17, 2);

    private int BitRateIndex => Field(12, 4);

    private int BaseRate => Field(10, 2) switch { 0 => 44_100, 1 => 48_000, 2 => 32_000, _ => 0 };

    private bool IsMono => Field(6, 2) == 3;

    private bool IsMpeg1 => RateDivisor == 1;

    private ReadOnlySpan<byte> KilobytesPerSecond => (IsMpeg1, Layer) switch
    {
        (true, 1) => [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56],
        (true, 2) => [0, 4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48],
        (true, _) => [0, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40],
        (false, 1) => [0, 4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32],
        (false, _) => [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20],
    };

    public static MpegHeader At(ReadOnlySpan<byte> bytes) =>
        new(bytes.Length < Bytes ? 0 : BinaryPrimitives.ReadUInt32BigEndian(bytes));

    /// <summary>Whether this is a frame of the same stream: only the bit rate and channel mode may change.</summary>
    public bool Continues(MpegHeader other) =>
        IsValid && RateDivisor == other.RateDivisor && Layer == other.Layer && BaseRate == other.BaseRate;

    private int Field(int lowestBit, int width) => (int)(Bits >> lowestBit) & ((1 << width) - 1);
}
