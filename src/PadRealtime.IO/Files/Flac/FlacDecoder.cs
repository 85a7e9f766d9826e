using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;
using static System.Buffers.Binary.BinaryPrimitives;
using static PadRealtime.IO.Files.Flac.FlacFrame;

namespace PadRealtime.IO.Files.Flac;

/// <summary>
/// FLAC, from a file or a pipe. A frame that fails its checksum becomes silence, so the rest keeps its time.
/// </summary>
internal sealed class FlacDecoder : Decoder
{
    /// <summary>Twice the largest frame that is stored without compression.</summary>
    private const int MostFrameBytes = 1 << 22;

    private const int LongestLossSeconds = 60;

    private readonly ByteReader _input;
    private readonly FlacFrame _frame;
    private readonly float _scale;
    private byte[] _buffer = new byte[2 * ByteReader.Capacity];
    private int _start, _end, _unread;
    private long _position, _silence, _expected = -1;

    public FlacDecoder(ByteReader input, Metadata metadata)
    {
        // Past the signature and a block header come the block and frame sizes (RFC 9639, 8.2). Then 20 bits of rate,
        // 3 of channels - 1, 5 of width - 1, and 36 of length, which is 0 when unknown.
        ReadOnlySpan<byte> info = input.PeekHeader(8 + FlacFormat.StreamInfoBytes)[8..];
        ulong fields = ReadUInt64BigEndian(info[10..]);
        int bits = (int)((fields >> 36) & 31) + 1;
        Format = new StreamFormat((int)(fields >> 44), (int)((fields >> 41) & 7) + 1);
        Encoding = SampleLayout.IntegerOf(bits)!.Value;
        Frames = (long)(fields & ((1UL << 36) - 1)) is > 0 and long frames ? frames : null;
        (_input, _scale) = (input, MathF.ScaleB(1, 1 - bits));
        _frame = new FlacFrame(Format, bits, usualLength: ReadUInt16BigEndian(info[2..]));

        input.Skip(4);
        for (uint header = 0; header >> 31 == 0;)
        {
            header = ReadUInt32BigEndian(input.PeekHeader(4));
            input.Skip(4);
            FlacBlocks.Read(
                (FlacBlock)((header >> 24) & 0x7F), input.Take(header & FlacFormat.MaxBlockBytes), metadata);
        }
    }

    public override int Read(Span<float> samples)
    {
        if (_unread == 0 && !NextFrame())
        {
            return 0;
        }

        int channels = Format.Channels;
        int frames = (int)Math.Min(samples.Length / channels, _silence > 0 ? _silence : _unread);
        _position += frames;
        if (_silence > 0)
        {
            samples[..(frames * channels)].Clear();
            _silence -= frames;
            return frames;
        }

        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<long> own = _frame.Channel(channel).Slice(_frame.Length - _unread, frames);
            for (int i = 0; i < own.Length; i++)
            {
                samples[(i * channels) + channel] = own[i] * _scale;
            }
        }

        _unread -= frames;
        return frames;
    }

    private bool NextFrame()
    {
        // Decoding part of a frame is wasted, so a file is read well ahead.
        while (_input.Length is not null && _end - _start < 2 * _frame.Bytes && Refill())
        {
        }

        for (bool hasSkipped = false; ;)
        {
            Outcome outcome = _frame.Decode(_buffer.AsSpan(_start.._end));
            if (outcome == Outcome.Whole)
            {
                Accept(hasSkipped);
                return true;
            }

            if (outcome == Outcome.OtherFormat && !hasSkipped)
            {
                Damage = FormatChanges;
                return false;
            }

            if (outcome == Outcome.Incomplete && _end - _start < MostFrameBytes && Refill())
            {
                continue;
            }

            if (_start == _end)
            {
                // Whatever follows the stated length is some kind of tag.
                Damage ??= _position < Frames || (Frames is null && hasSkipped) ? Truncated : null;
                return false;
            }

            int next = _buffer.AsSpan((_start + 1).._end).IndexOf((byte)0xFF);
            (_start, hasSkipped) = (next < 0 ? _end : _start + 1 + next, true);
        }
    }

    /// <summary>Frames start again from 0 where one file was appended to another.</summary>
    private void Accept(bool hasSkipped)
    {
        long lost = _frame.Start - Math.Max(_expected, 0);
        if (lost > 0 && hasSkipped)
        {
            Damage ??= Corrupt;
            _silence = Math.Min(lost, LongestLossSeconds * Format.SampleRate);
        }

        (_start, _unread, _expected) = (_start + _frame.Bytes, _frame.Length, _frame.Start + _frame.Length);
    }

    private bool Refill()
    {
        ReadOnlySpan<byte> arrived = _input.PeekAtLeast(1);
        if (_end + arrived.Length > _buffer.Length)
        {
            byte[] roomy = _end - _start + arrived.Length > _buffer.Length ? new byte[2 * _buffer.Length] : _buffer;
            _buffer.AsSpan(_start.._end).CopyTo(roomy);
            (_buffer, _start, _end) = (roomy, 0, _end - _start);
        }

        arrived.CopyTo(_buffer.AsSpan(_end));
        _end += arrived.Length;
        _input.Skip(arrived.Length);
        return !arrived.IsEmpty;
    }
}
