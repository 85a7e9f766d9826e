using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>The uncompressed samples of a WAV or AIFF file or pipe.</summary>
internal sealed class PcmDecoder : Decoder
{
    private readonly ByteReader _input;
    private readonly SampleUnpacker _unpacker;
    private readonly int _frameBytes;
    private readonly long _spareBytes, _statedBytes;
    private SoundEnd? _end;
    private long? _bytesLeft;

    /// <param name="input">Stands at the first sample.</param>
    /// <param name="format">The sound's.</param>
    /// <param name="layout">Each sample's.</param>
    /// <param name="dataBytes">The stated length; null to read to the end.</param>
    /// <param name="end">Reads what follows.</param>
    /// <param name="spareBytes">How much of that length comes after the last frame.</param>
    public PcmDecoder(
        ByteReader input, StreamFormat format, SampleLayout layout, long? dataBytes, SoundEnd end, long spareBytes = 0)
    {
        if (format.Problem is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        (_input, _end, _spareBytes, _statedBytes) = (input, end, spareBytes, dataBytes ?? 0);
        (_bytesLeft, Format, Encoding) = (dataBytes - spareBytes, format, layout.WrittenAs);
        _unpacker = new SampleUnpacker(layout);
        Wide = Encoding is SampleEncoding.Pcm32 or SampleEncoding.Float64 ? new WideSamples(layout) : null;
        _frameBytes = format.Channels * layout.Bytes;
        if (dataBytes <= input.Remaining)
        {
            long start = input.Position;
            input.Skip(dataBytes.Value);
            ReadEnd();
            input.Seek(start);
        }

        Frames = (_bytesLeft is null || _bytesLeft > input.Remaining ? input.Remaining : _bytesLeft) / _frameBytes;
    }

    public override int Read(Span<float> samples)
    {
        if (_bytesLeft is { } left && left < _frameBytes)
        {
            if (_end is null || _input.Length is not null)
            {
                return 0;
            }

            _input.Skip(_spareBytes > 0 ? left + _spareBytes : 0);
            ReadEnd(partFrame: _spareBytes > 0 ? 0 : (int)left);
            return Read(samples);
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

    private void ReadEnd(int partFrame = 0)
    {
        if (!_end!.TryFinish(_statedBytes, partFrame))
        {
            (_bytesLeft, Remark) = (null, SoundEnd.Stale);
        }

        Damage = _end.HasAnotherFile ? "a second file follows its end, and was not read" : null;
        _end = null;
    }
}
