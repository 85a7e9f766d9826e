using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>
/// MPEG audio. Finding the frames here, and leaving only their decoding to the codec, keeps memory flat, shows where
/// the stream is broken, and lets the encoder's delay and padding be cut as FFmpeg cuts them.
/// </summary>
internal sealed class Mp3Decoder : Decoder
{
    // The sync word is only 11 bits, so a header is believed only at the start of a run of them.
    private const int RunLength = 4;
    private const int MaxLeadingJunk = 32 * 1024;

    private readonly ByteReader _input;
    private readonly MpegHeader _first;
    private readonly Mp3InfoTag _tag;
    private readonly MpegCodec _codec = new();
    private readonly Mp3Peaks _peaks = new();
    private readonly float[] _decoded = new float[MpegCodec.MaxSamples];
    private ReadOnlyMemory<float> _pending;
    private long _mpegFramesRead;
    private bool _hasDecoded;

    /// <summary>Opens an input that <see cref="FindStart"/> has accepted.</summary>
    public Mp3Decoder(ByteReader input)
    {
        (_input, IsLossy) = (input, true);
        _first = MpegHeader.At(input.Peek(MpegHeader.Bytes));
        Format = _first.Format;
        if (Mp3InfoTag.Parse(input.Peek(_first.FrameBytes)) is { } tag)
        {
            _tag = tag;
            input.Skip(_first.FrameBytes);
        }

        Frames = _tag.MpegFrames > 0
            ? Math.Max((_tag.MpegFrames * _first.SampleCount) - _tag.Lead - _tag.Tail, 0)
            : input.Remaining * Format.SampleRate / _first.BytesPerSecond;
    }

    /// <summary>Moves to the first frame, and says whether there is one near the start.</summary>
    public static bool FindStart(ByteReader input)
    {
        for (int skipped = 0; skipped < MaxLeadingJunk && !input.Peek(1).IsEmpty; skipped++)
        {
            if (IsAtRun(input, mayBeCut: skipped == 0))
            {
                return true;
            }

            input.Skip(1);
        }

        return false;
    }

    public override int Read(Span<float> samples)
    {
        while (_pending.IsEmpty)
        {
            if (!FindFrame(out MpegHeader header))
            {
                Damage ??= _mpegFramesRead < _tag.MpegFrames ? Truncated : null;
                return 0;
            }

            Decode(header);
            Trim(_mpegFramesRead++);
        }

        int count = Math.Min(samples.Length, _pending.Length);
        _pending.Span[..count].CopyTo(samples);
        _pending = _pending[count..];
        return count / Format.Channels;
    }

    private static bool IsAtRun(ByteReader input, bool mayBeCut)
    {
        MpegHeader first = MpegHeader.At(input.Peek(MpegHeader.Bytes));
        int offset = 0;
        for (int found = 0; found < RunLength; found++)
        {
            ReadOnlySpan<byte> ahead = input.Peek(offset + MpegHeader.Bytes);
            if (ahead.Length < offset + MpegHeader.Bytes)
            {
                return found > 1 && (mayBeCut || ahead.Length == offset);
            }

            MpegHeader next = MpegHeader.At(ahead[offset..]);
            if (!next.Continues(first))
            {
                return found > 1 && ahead[offset..].StartsWith("TAG"u8);
            }

            offset += next.FrameBytes;
        }

        return true;
    }

    /// <summary>Moves to the next whole frame, past tags and damage.</summary>
    private bool FindFrame(out MpegHeader header)
    {
        header = MpegHeader.At(_input.Peek(MpegHeader.Bytes));
        if (!header.Continues(_first))
        {
            // What follows the last frame is some kind of tag. So is what joins two files that were concatenated.
            bool isTag = Id3Tag.Skip(_input) || _input.Peek(3).SequenceEqual("TAG"u8);
            for (; !IsAtRun(_input, mayBeCut: false); _input.Skip(1))
            {
                if (_input.Peek(1).IsEmpty)
                {
                    return false;
                }
            }

            header = MpegHeader.At(_input.Peek(MpegHeader.Bytes));
            if (!header.Continues(_first))
            {
                Damage = FormatChanges;
                return false;
            }

            Damage ??= isTag ? null : Corrupt;
        }

        bool isWhole = _input.Peek(header.FrameBytes).Length == header.FrameBytes;
        Damage ??= isWhole ? null : Truncated;
        return isWhole;
    }

    private void Decode(MpegHeader header)
    {
        // A frame that cannot be decoded stays silent, so that what follows keeps its time. That is no fault at the
        // start of a clip cut from a stream, whose first frames draw on bits in earlier ones.
        int channels = header.Format.Channels;
        bool isDecoded = _codec.TryDecode(
            _input.Peek(header.FrameBytes), _decoded.AsSpan(0, header.SampleCount * channels));
        if (header.IsLayer3)
        {
            _peaks.Restore(_input.Peek(header.FrameBytes), _decoded.AsSpan(0, header.SampleCount * channels));
        }

        _input.Skip(header.FrameBytes);
        Damage ??= _hasDecoded && !isDecoded ? Corrupt : null;
        _hasDecoded |= isDecoded;

        // A stream may switch between mono and stereo at any frame.
        for (int i = header.SampleCount - 1; channels < Format.Channels && i >= 0; i--)
        {
            _decoded[2 * i] = _decoded[(2 * i) + 1] = _decoded[i];
        }

        for (int i = 0; channels > Format.Channels && i < header.SampleCount; i++)
        {
            _decoded[i] = (_decoded[2 * i] + _decoded[(2 * i) + 1]) / 2;
        }
    }

    /// <summary>Keeps the part of a frame that lies between the encoder's delay and its padding.</summary>
    private void Trim(long index)
    {
        int length = _first.SampleCount;
        long from = Math.Clamp(_tag.Lead - (index * length), 0, length);
        long to = index < _tag.MpegFrames
            ? Math.Clamp(((_tag.MpegFrames - index) * length) - _tag.Tail, from, length)
            : length;
        _pending = _decoded.AsMemory((int)from * Format.Channels, (int)(to - from) * Format.Channels);
    }
}
