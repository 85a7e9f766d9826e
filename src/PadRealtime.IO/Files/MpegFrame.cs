using NLayer;

namespace PadRealtime.IO.Files;

/// <summary>One frame of MPEG audio as NLayer's decoder wants it, reused for the whole file.</summary>
internal sealed class MpegFrame : IMpegFrame
{
    private readonly byte[] _bytes = new byte[MpegHeader.MaxFrameBytes];
    private MpegHeader _header;
    private int _next;
    private ulong _bits;
    private int _bitsHeld;

    public int FrameLength { get; private set; }

    public int SampleRate => _header.Format.SampleRate;

    public int SampleRateIndex => _header.SampleRateIndex;

    public int BitRate => _header.BitRate;

    public int BitRateIndex => _header.BitRateIndex;

    public MpegVersion Version => _header.Version;

    public MpegLayer Layer => _header.Layer;

    public MpegChannelMode ChannelMode => _header.ChannelMode;

    public int ChannelModeExtension => _header.ChannelModeExtension;

    public int SampleCount => _header.SampleCount;

    public bool IsCopyrighted => _header.IsCopyrighted;

    public bool HasCrc => _header.HasCrc;

    public bool IsCorrupted => false;

    public void Load(ReadOnlySpan<byte> frame)
    {
        (_header, FrameLength) = (MpegHeader.At(frame), frame.Length);
        frame.CopyTo(_bytes);
        Reset();
    }

    public void Reset() => (_next, _bitsHeld) = (MpegHeader.Bytes + (HasCrc ? 2 : 0), 0);

    public int ReadBits(int bitCount)
    {
        for (; _bitsHeld < bitCount; _bitsHeld += 8)
        {
            _bits = (_bits << 8) | (_next < FrameLength ? _bytes[_next++] : 0u);
        }

        _bitsHeld -= bitCount;
        return (int)((_bits >> _bitsHeld) & ((1UL << bitCount) - 1));
    }
}
