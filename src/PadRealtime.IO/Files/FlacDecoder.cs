using System.Buffers.Binary;
using PadRealtime.Engine;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace PadRealtime.IO.Files;

/// <summary>FLAC, through SoundFlow's miniaudio.</summary>
internal sealed class FlacDecoder : Decoder
{
    // Past the signature, a block header, and STREAMINFO's block and frame sizes (RFC 9639, 8.2).
    private const int FormatOffset = 4 + 4 + 10;

    private readonly ISoundDecoder _codec;
    private long _framesRead;

    public FlacDecoder(ByteReader input, Stream file)
    {
        // 20 bits of rate, 3 of channels - 1, 5 of width - 1, and 36 of length, which is 0 when unknown.
        ulong fields = BinaryPrimitives.ReadUInt64BigEndian(input.PeekHeader(FormatOffset + 8)[FormatOffset..]);
        int bits = (int)((fields >> 36) & 31) + 1;
        Format = new StreamFormat((int)(fields >> 44), (int)((fields >> 41) & 7) + 1);
        Encoding = SampleLayout.IntegerOf(bits)!.Value;
        Frames = (long)(fields & ((1UL << 36) - 1)) is > 0 and long frames ? frames : null;
        if (Format.Problem is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        // miniaudio seeks while it opens a file, and has no 33-bit side channel for 32-bit stereo.
        _codec = (input.Length is not null && bits <= 24 ? TryOpen(file, Format) : null)
            ?? throw new ForeignFormatException(bits <= 24 ? "FLAC" : $"{bits}-bit FLAC");
    }

    public override int Read(Span<float> samples)
    {
        int frames = _codec.Decode(samples) / Format.Channels;
        _framesRead += frames;
        if (frames == 0 && _framesRead < Frames)
        {
            // miniaudio drops a block that fails its checksum without a word, so the two look alike.
            Damage = "the recording is cut short or damaged; the parts that could be decoded were read";
        }

        return frames;
    }

    public override void Dispose()
    {
        _codec.Dispose();
        base.Dispose();
    }

    private static ISoundDecoder? TryOpen(Stream file, StreamFormat format)
    {
        try
        {
            file.Position = 0;
            return new MiniAudioCodecFactory().CreateDecoder(file, "flac", new AudioFormat
            {
                Format = SampleFormat.F32,
                Channels = format.Channels,
                SampleRate = format.SampleRate,
            });
        }
        catch (Exception error) when (error is not IOException)
        {
            return null; // Damaged metadata, or a platform without the native library: FFmpeg may still manage.
        }
    }
}
