using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>The uncompressed samples of a WAV or AIFF file or pipe.</summary>
internal sealed class PcmDecoder : Decoder
{
    private readonly ByteReader _input;
    private readonly SampleUnpacker _unpacker;
    private readonly int _frameBytes;
    private long? _bytesLeft;

    /// <summary>Reads <paramref name="dataBytes"/> from where the input stands, or to its end when null.</summary>
    public PcmDecoder(ByteReader input, StreamFormat format, SampleLayout layout, long? dataBytes)
    {
        if (format.Problem is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        (_input, _bytesLeft, Format, Encoding) = (input, dataBytes, format, layout.Encoding);
        _unpacker = new SampleUnpacker(layout);
        Wide = Encoding is SampleEncoding.Pcm32 or SampleEncoding.Float64 ? new WideSamples(layout) : null;
        _frameBytes = format.Channels * layout.Bytes;
        Frames = (dataBytes is null || dataBytes > input.Remaining ? input.Remaining : dataBytes) / _frameBytes;
    }

    public override int Read(Span<float> samples)
    {
        if (_bytesLeft < _frameBytes)
        {
            return 0;
        }

        ReadOnlySpan<byte> arrived = _input.PeekAtLeast(_frameBytes);
        long usable = Math.Min(arrived.Length, _bytesLeft ?? long.MaxValue);
        int frames = Math.Min((int)usable / _frameBytes, samples.Length / Format.Channels);

        // With no length to fall short of, a cut shows as part of a frame. One spare byte may be a chunk's padding.
        if (frames == 0 && (_bytesLeft is not null || arrived.Length > _frameBytes % 2))
        {
            Damage = Truncated;
        }

        _unpacker.Unpack(arrived, samples[..(frames * Format.Channels)]);
        Wide?.Keep(arrived[..(frames * _frameBytes)]);
        _input.Skip(frames * _frameBytes);
        _bytesLeft -= frames * _frameBytes;
        return frames;
    }
}
