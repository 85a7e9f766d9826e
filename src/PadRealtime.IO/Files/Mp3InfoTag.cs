using System.Buffers.Binary;

namespace PadRealtime.IO.Files;

/// <summary>The Xing, Info or VBRI tag that an encoder leaves in a silent first frame.</summary>
/// <param name="MpegFrames">The frames that follow it, or 0 when unknown.</param>
/// <param name="Lead">Decoded samples that come before the recording.</param>
/// <param name="Tail">Decoded samples that come after it.</param>
internal readonly record struct Mp3InfoTag(long MpegFrames, int Lead = 0, int Tail = 0)
{
    // Every layer III decoder's filter bank is this late, on top of the delay that the encoder states.
    private const int DecoderDelay = 529;
    private const int VbriOffset = 36;
    private const int DelaysOffset = 21;

    /// <summary>The tag in a frame, or null when the frame holds sound.</summary>
    public static Mp3InfoTag? Parse(ReadOnlySpan<byte> frame)
    {
        ReadOnlySpan<byte> vbri = From(frame, VbriOffset);
        if (vbri.StartsWith("VBRI"u8))
        {
            return new Mp3InfoTag(Word(vbri, 14));
        }

        ReadOnlySpan<byte> xing = From(frame, MpegHeader.Bytes + MpegHeader.At(frame).SideInfoBytes);
        if (!xing.StartsWith("Xing"u8) && !xing.StartsWith("Info"u8))
        {
            return null;
        }

        // Flags say which of four fields are there: the frame count, byte count, seek table and quality.
        uint flags = Word(xing, 4);
        int Field(int flag, int bytes) => (flags & flag) != 0 ? bytes : 0;
        long frames = (flags & 1) != 0 ? Word(xing, 8) : 0;
        ReadOnlySpan<byte> lame = From(xing, 8 + Field(1, 4) + Field(2, 4) + Field(4, 100) + Field(8, 4));
        if (!lame.StartsWith("LAME"u8) && !lame.StartsWith("Lavf"u8) && !lame.StartsWith("Lavc"u8))
        {
            return new Mp3InfoTag(frames);
        }

        int delays = (int)(Word(lame, DelaysOffset) >> 8); // 12 bits of delay, then 12 of padding.
        return new Mp3InfoTag(frames, (delays >> 12) + DecoderDelay, Math.Max((delays & 0xFFF) - DecoderDelay, 0));
    }

    private static ReadOnlySpan<byte> From(ReadOnlySpan<byte> bytes, int offset) =>
        bytes[Math.Min(offset, bytes.Length)..];

    private static uint Word(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.TryReadUInt32BigEndian(From(bytes, offset), out uint word) ? word : 0;
}
