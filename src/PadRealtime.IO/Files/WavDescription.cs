using PadRealtime.Engine;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>A WAV file's <c>fmt</c> chunk.</summary>
internal sealed class WavDescription(byte[] bytes, bool bigEndian)
{
    /// <summary>What follows the tag in the GUID of an extensible format: the usual one, and B-format's.</summary>
    public static ReadOnlySpan<byte> UsualGuid => [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

    public static ReadOnlySpan<byte> AmbisonicGuid =>
        [0, 0, 0x21, 7, 0xD3, 0x11, 0x86, 0x44, 0xC8, 0xC1, 0xCA, 0, 0, 0];

    public StreamFormat Format => new((int)Word(4), Short(2));

    public uint? ChannelMask => IsExtensible && Word(20) != 0 ? Word(20) : null;

    public bool IsAmbisonic => IsExtensible && bytes.AsSpan(26).SequenceEqual(AmbisonicGuid);

    /// <summary>What to call a format that needs FFmpeg; null for one that does not.</summary>
    public string? ForeignName => Tag switch
    {
        WavTag.Pcm => Bits is >= 1 and <= 32 ? null : $"{Bits}-bit WAV",
        WavTag.Float => Bits is 32 or 64 ? null : $"{Bits}-bit float WAV",
        WavTag.MuLaw or WavTag.ALaw => null,
        WavTag.MicrosoftAdpcm or WavTag.ImaAdpcm => "ADPCM in WAV",
        WavTag.Gsm => "GSM in WAV",
        WavTag.Mp3 => "MP3 in WAV",
        _ => $"WAV with codec 0x{(int)Tag:X4}",
    };

    private bool IsExtensible => (WavTag)Short(0) == WavTag.Extensible && bytes.Length >= 26;

    // Big-endian writers disagree on which half of the GUID's first field holds the tag.
    private WavTag Tag =>
        (WavTag)(!IsExtensible ? Short(0) : Short(24) == 0 && bytes.Length >= 28 ? Short(26) : Short(24));

    private int Bits => Short(14);

    /// <param name="samples">Stands at the first sample, in case only they can tell.</param>
    public SampleLayout Layout(ByteReader samples)
    {
        if (Tag == WavTag.Pcm && Bits <= 24 && Short(12) == 4 * Format.Channels)
        {
            return new SampleLayout(SampleEncoding.Pcm32, bigEndian)
            {
                ValidBits = Bits,
                IsRightAligned = UsesLowestByte(samples),
            };
        }

        SampleEncoding encoding = Tag switch
        {
            WavTag.Pcm => SampleLayout.IntegerOf(Bits)!.Value,
            WavTag.Float => Bits == 32 ? SampleEncoding.Float32 : SampleEncoding.Float64,
            _ => Tag == WavTag.MuLaw ? SampleEncoding.MuLaw : SampleEncoding.ALaw,
        };
        return SampleLayout.InWav(encoding) with { BigEndian = bigEndian };
    }

    /// <summary>Judged on the first sound in a file, and on the start of a pipe.</summary>
    private bool UsesLowestByte(ByteReader input)
    {
        long start = input.Position;
        while (input.Remaining > ByteReader.Capacity && !input.Peek(ByteReader.Capacity).ContainsAnyExcept((byte)0))
        {
            input.Skip(ByteReader.Capacity);
        }

        // Chunks after the samples may be in view, so it is a vote.
        (int lowest, int sounding) = (0, 0);
        for (ReadOnlySpan<byte> words = input.Peek(ByteReader.Capacity); words.Length >= 4; words = words[4..])
        {
            lowest += words[bigEndian ? 3 : 0] != 0 ? 1 : 0;
            sounding += words[..4].ContainsAnyExcept((byte)0) ? 1 : 0;
        }

        if (input.Length is not null)
        {
            input.Seek(start);
        }

        return 2 * lowest > sounding;
    }

    private int Short(int at) =>
        bigEndian ? ReadUInt16BigEndian(bytes.AsSpan(at)) : ReadUInt16LittleEndian(bytes.AsSpan(at));

    private uint Word(int at) =>
        bigEndian ? ReadUInt32BigEndian(bytes.AsSpan(at)) : ReadUInt32LittleEndian(bytes.AsSpan(at));
}
