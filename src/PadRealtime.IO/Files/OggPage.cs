using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>A view of one page of an Ogg file (RFC 3533, section 6).</summary>
internal readonly ref struct OggPage
{
    private const int HeaderBytes = 27;
    private const int ChecksumOffset = 22;

    private static readonly uint[] ChecksumTable = BuildChecksumTable();

    private readonly ReadOnlySpan<byte> _bytes;

    private OggPage(ReadOnlySpan<byte> bytes) => _bytes = bytes;

    public int Length => _bytes.Length;

    public bool ContinuesPacket => (_bytes[5] & 1) != 0;

    public bool IsFirst => (_bytes[5] & 2) != 0;

    public bool IsLast => (_bytes[5] & 4) != 0;

    /// <summary>For Vorbis, the frames decoded by the end of this page.</summary>
    public long Granule => ReadInt64LittleEndian(_bytes[6..]);

    /// <summary>Which of the file's logical streams the page belongs to.</summary>
    public uint Serial => ReadUInt32LittleEndian(_bytes[14..]);

    public uint Sequence => ReadUInt32LittleEndian(_bytes[18..]);

    /// <summary>The lengths of the body's segments. One shorter than 255 ends a packet.</summary>
    public ReadOnlySpan<byte> Segments => _bytes.Slice(HeaderBytes, _bytes[HeaderBytes - 1]);

    public ReadOnlySpan<byte> Body => _bytes[(HeaderBytes + Segments.Length)..];

    /// <summary>
    /// Asked after a stream's first page: whether another starts beside it, as a video's or a second track's.
    /// </summary>
    public static bool AreSeveralStreams(ByteReader input) => input.Peek(HeaderBytes) is { Length: HeaderBytes } header
        && header.StartsWith("OggS\0"u8) && new OggPage(header).IsFirst;

    /// <summary>Reads the next page that is whole and passes its checksum; valid until the input moves on.</summary>
    public static bool TryRead(ByteReader input, out OggPage page)
    {
        for (; input.Peek(HeaderBytes) is { Length: HeaderBytes } header; input.Skip(1))
        {
            if (!header.StartsWith("OggS\0"u8))
            {
                continue;
            }

            int length = HeaderBytes + header[^1];
            foreach (byte segment in input.Peek(length)[HeaderBytes..])
            {
                length += segment;
            }

            ReadOnlySpan<byte> bytes = input.Peek(length);
            if (bytes.Length == length && Checksum(bytes) == ReadUInt32LittleEndian(bytes[ChecksumOffset..]))
            {
                page = new OggPage(bytes);
                input.Skip(length);
                return true;
            }
        }

        page = default;
        return false;
    }

    /// <summary>The CRC of a page, taking its own checksum field as zero.</summary>
    public static uint Checksum(ReadOnlySpan<byte> page)
    {
        uint crc = 0;
        for (int i = 0; i < page.Length; i++)
        {
            uint value = i is >= ChecksumOffset and < ChecksumOffset + sizeof(uint) ? 0u : page[i];
            crc = (crc << 8) ^ ChecksumTable[(crc >> 24) ^ value];
        }

        return crc;
    }

    private static uint[] BuildChecksumTable()
    {
        const uint Polynomial = 0x04C1_1DB7;
        uint[] table = new uint[256];
        for (uint i = 0; i < table.Length; i++)
        {
            table[i] = i << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                table[i] = (table[i] << 1) ^ (table[i] >> 31 == 1 ? Polynomial : 0);
            }
        }

        return table;
    }
}
