using NVorbis;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>
/// Ogg Vorbis. NVorbis decodes the packets; the container is read here, which keeps memory flat, shows where the
/// stream is broken, and follows a chain of streams such as concatenated files make.
/// </summary>
internal sealed class VorbisDecoder : Decoder
{
    private readonly ByteReader _input;
    private OggPackets _packets;
    private StreamDecoder _codec;

    // The granule position of the next frame, and how many frames that belong before it NVorbis will not give.
    private long _position;
    private int _lead;

    public VorbisDecoder(ByteReader input, Metadata metadata)
    {
        (Frames, bool isTruncated) = InspectEnd(input);
        (_input, IsLossy) = (input, true);
        _packets = new OggPackets(input);
        byte[] identification = _packets.Next() ?? throw new InvalidDataException("its Ogg header is damaged");
        if (OggPage.AreSeveralStreams(input))
        {
            throw new ForeignFormatException("Ogg with several streams", isTruncated);
        }

        _codec = TryStart(_packets, identification, metadata) ?? throw new ForeignFormatException(
            identification.AsSpan().StartsWith("OpusHead"u8) ? "Opus" : "Ogg without plain Vorbis", isTruncated);
        Format = new StreamFormat(_codec.SampleRate, _codec.Channels);
        if (Format.Channels == 6)
        {
            // The encoder gives the LFE channel a submap of its own, and NVorbis 0.10.5 turns two submaps to noise.
            throw new ForeignFormatException("5.1 Ogg Vorbis", isTruncated);
        }

        Frames -= Math.Max(0, _position);
    }

    /// <summary>Where Vorbis keeps each of WAV's channels (Vorbis I, 4.3.9); empty when they agree.</summary>
    private ReadOnlySpan<byte> ChannelSources => Format.Channels switch
    {
        3 => [0, 2, 1],
        5 => [0, 2, 1, 3, 4],
        7 => [0, 2, 1, 6, 5, 3, 4],
        8 => [0, 2, 1, 7, 5, 6, 3, 4],
        _ => [],
    };

    public override int Read(Span<float> samples)
    {
        do
        {
            // A stream that starts before granule 0 is meant to be cut there.
            while (_position < 0
                && Decode(samples[..(int)Math.Min(samples.Length, -_position * Format.Channels)]) is > 0 and int cut)
            {
                _position += cut;
            }

            long frames = Decode(samples);
            if (_packets.FinalGranule is >= 0 and long end)
            {
                frames = Math.Min(frames, end - _position); // The last block is padded beyond the recording's end.
            }

            if (frames > 0)
            {
                _position += frames;
                Reorder(samples[..((int)frames * Format.Channels)]);
                return (int)frames;
            }

            Damage ??= _packets.FinalGranule is null ? Truncated : _packets.HasLostPages ? Corrupt : null;
        }
        while (StartNextInChain());

        return 0;
    }

    public override void Dispose()
    {
        _codec.Dispose();
        base.Dispose();
    }

    private int Decode(Span<float> samples)
    {
        if (Math.Min(_lead, samples.Length / Format.Channels) is > 0 and int frames)
        {
            samples[..(frames * Format.Channels)].Clear();
            _lead -= frames;
            return frames;
        }

        return _codec.Read(samples, 0, samples.Length) / Format.Channels;
    }

    private StreamDecoder? TryStart(OggPackets packets, byte[] identification, Metadata? metadata = null)
    {
        if (!identification.AsSpan().StartsWith("\u0001vorbis"u8))
        {
            return null;
        }

        var provider = new VorbisPackets(packets, identification);
        var codec = new StreamDecoder(provider) { ClipSamples = false };
        VorbisComments.Read(provider.Comments, metadata ?? new());

        // The first page's granule position, less its length, is where the stream starts (Vorbis I, A.2). If that page
        // is the last too, a shortfall is the padding at the end.
        (var blocks, byte[][] first) = (new VorbisBlocks(identification, provider.Setup), packets.Peek());
        long start = packets.Granule - blocks.Frames(first);
        _position =
            first.Length == 0 || packets.Granule < 0 || (start < 0 && packets.FinalGranule is not null) ? 0 : start;
        _lead = first.Length == 0 ? 0 : blocks.Lead(first[0]);
        return codec;
    }

    /// <summary>A file's last page gives its length, and says whether it was meant to be the last.</summary>
    private static (long? Frames, bool IsTruncated) InspectEnd(ByteReader input)
    {
        (long? Frames, bool IsTruncated) end = (null, false);
        if (input.Length is { } length)
        {
            long start = input.Position;
            input.Seek(Math.Max(start, length - (2 * ByteReader.Capacity)));
            while (OggPage.TryRead(input, out OggPage page))
            {
                end = (page.Granule > 0 ? page.Granule : end.Frames, !page.IsLast);
            }

            input.Seek(start);
        }

        return end;
    }

    private bool StartNextInChain()
    {
        var packets = new OggPackets(_input);
        if (packets.Next() is not { } identification)
        {
            return false;
        }

        StreamDecoder? codec = TryStart(packets, identification);
        if (codec is null || new StreamFormat(codec.SampleRate, codec.Channels) != Format)
        {
            codec?.Dispose();
            Damage ??= FormatChanges;
            return false;
        }

        _codec.Dispose();
        (_packets, _codec) = (packets, codec);
        return true;
    }

    private void Reorder(Span<float> samples)
    {
        ReadOnlySpan<byte> sources = ChannelSources;
        Span<float> frame = stackalloc float[sources.Length];
        for (; !sources.IsEmpty && !samples.IsEmpty; samples = samples[sources.Length..])
        {
            samples[..sources.Length].CopyTo(frame);
            for (int channel = 0; channel < sources.Length; channel++)
            {
                samples[channel] = frame[sources[channel]];
            }
        }
    }
}
