using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>ID3v2 tags, which taggers put in front of any kind of audio file, and into WAV and AIFF chunks.</summary>
internal static class Id3Tag
{
    /// <summary>The size of version 1, which ends a file.</summary>
    public const int OldBytes = 128;

    private const int HeaderBytes = 10, IsUnsynchronised = 0x80, IsExtended = 0x40, HasFooter = 0x10;
    private const byte Utf8 = 3;

    /// <summary>Frames of version 2.4, then of 2.3 and 2.2.</summary>
    private static readonly (string Name, string[] Ids)[] Names =
    [
        ("TITLE", ["TIT2", "TT2"]), ("ARTIST", ["TPE1", "TP1"]), ("ALBUM", ["TALB", "TAL"]),
        ("ALBUMARTIST", ["TPE2", "TP2"]), ("DATE", ["TDRC", "TYER", "TYE"]), ("GENRE", ["TCON", "TCO"]),
        ("TRACKNUMBER", ["TRCK", "TRK"]), ("DISCNUMBER", ["TPOS", "TPA"]), ("COMPOSER", ["TCOM", "TCM"]),
        ("COPYRIGHT", ["TCOP", "TCR"]), ("PUBLISHER", ["TPUB", "TPB"]), ("BPM", ["TBPM", "TBP"]),
        ("ISRC", ["TSRC", "TRC"]), ("ENCODER", ["TSSE", "TSS"]), ("COMMENT", ["COMM", "COM"]),
        ("LYRICS", ["USLT", "ULT"]),
    ];

    /// <summary>Passes the tags that start here, and says whether there were any.</summary>
    public static bool Skip(ByteReader input, Metadata? keeper = null)
    {
        long start = input.Position;
        while (input.Peek(HeaderBytes) is [(byte)'I', (byte)'D', (byte)'3', < 5, _, var flags, < 128, _, _, _] header)
        {
            int size = HeaderBytes + SevenBits(header[6..]) + ((flags & HasFooter) != 0 ? HeaderBytes : 0);
            if (keeper?.HasRoomFor(size) == true)
            {
                keeper.Add(new Part(Container.Mp3, "id3 ", input.Take(size)));
            }
            else
            {
                input.Skip(size);
            }
        }

        return input.Position > start;
    }

    public static Contents Read(byte[] tag)
    {
        var contents = new Contents();
        if (tag is not [(byte)'I', (byte)'D', (byte)'3', var version, _, var flags, _, _, _, _, .. var body])
        {
            return contents;
        }

        ReadOnlySpan<byte> rest = version < 4 && (flags & IsUnsynchronised) != 0 ? Resynchronise(body) : body;
        if ((flags & IsExtended) != 0 && rest.Length >= 4)
        {
            rest = rest[(int)Math.Min(rest.Length, version < 4 ? 4L + ReadUInt32BigEndian(rest) : SevenBits(rest))..];
        }

        for (int header = version == 2 ? 6 : 10; rest.Length > header && rest[0] != 0;)
        {
            long size = version switch
            {
                2 => ReadUInt32BigEndian(rest[2..]) & 0xFFFFFF,
                3 => ReadUInt32BigEndian(rest[4..]),
                _ => SevenBits(rest[4..]),
            };
            ReadOnlySpan<byte> frame = rest[header..(int)Math.Min(rest.Length, header + size)];
            string id = Encoding.Latin1.GetString(rest[..(version == 2 ? 3 : 4)]);

            // Version 2.4 may unsynchronise a frame (2) and give its length (1). Other flags compress or encrypt it.
            int format = version == 2 ? 0 : rest[9];
            rest = rest[(header + frame.Length)..];
            frame = version == 4 && (format & 2) != 0 ? Resynchronise(frame) : frame;
            frame = version == 4 && (format & 1) != 0 ? frame[Math.Min(4, frame.Length)..] : frame;
            contents.Add(id, format < 4 ? frame : []);
        }

        return contents;
    }

    /// <summary>Version 2.4, in UTF-8. Empty for no tags and no pictures.</summary>
    public static byte[] Write(IEnumerable<Tag> tags, IEnumerable<Picture> pictures)
    {
        static byte[] Size(int size) => [.. ((int[])[21, 14, 7, 0]).Select(shift => (byte)((size >> shift) & 0x7F))];
        static byte[] Frame(string id, byte[] body) =>
            [.. Encoding.ASCII.GetBytes(id), .. Size(body.Length + 1), 0, 0, Utf8, .. body];
        static byte[] TextFrame(IGrouping<string, Tag> same)
        {
            string id = Array.Find(Names, each => each.Name == same.Key).Ids?[0] ?? "TXXX";
            string lead = id switch { "TXXX" => $"{same.Key}\0", "COMM" or "USLT" => "XXX\0", _ => "" };
            return Frame(id, Encoding.UTF8.GetBytes(lead + string.Join("; ", same.Select(tag => tag.Value))));
        }

        byte[] frames =
        [
            .. tags.GroupBy(tag => tag.Name).SelectMany(TextFrame),
            .. pictures.SelectMany(art => Frame(
                "APIC",
                [.. Encoding.UTF8.GetBytes($"{art.Mime}\0{(char)(art.Role & 31)}{art.Description}\0"), .. art.Image])),
        ];
        return frames.Length == 0 ? [] : [.. "ID3"u8, 4, 0, 0, .. Size(frames.Length), .. frames];
    }

    /// <summary>Seven bits a byte, so that a size never looks like an MPEG sync word.</summary>
    private static int SevenBits(ReadOnlySpan<byte> bytes) =>
        ((bytes[0] & 0x7F) << 21) | (bytes[1] << 14) | (bytes[2] << 7) | bytes[3];

    /// <summary>Takes out the zero that was put after each 0xFF.</summary>
    private static byte[] Resynchronise(ReadOnlySpan<byte> bytes)
    {
        byte[] all = bytes.ToArray();
        return [.. all.Where((value, i) => value != 0 || i == 0 || all[i - 1] != 0xFF)];
    }

    internal sealed class Contents
    {
        public List<Tag> Tags { get; } = [];

        public List<Picture> Pictures { get; } = [];

        /// <summary>What messages call the frames that are neither.</summary>
        public List<string> Others { get; } = [];

        /// <summary>Whether it has chapters, or anything else on the sound's clock.</summary>
        public bool HasTimes { get; private set; }

        public void Add(string id, ReadOnlySpan<byte> frame)
        {
            string name = Array.Find(Names, each => each.Ids.Contains(id)).Name ?? id;
            int coding = frame.IsEmpty ? -1 : frame[0];
            frame = frame[Math.Min(frame.Length, name is "COMMENT" or "LYRICS" ? 4 : 1)..];
            if (coding is >= 0 and <= Utf8 && id is "APIC" or "PIC" && frame.Length > 4)
            {
                string mime = id == "APIC" ? Next(ref frame, 0) : frame[0] == 'P' ? "image/png" : "image/jpeg";
                frame = frame[(id == "PIC" ? 3 : 0)..];
                int role = frame.IsEmpty ? 0 : frame[0];
                frame = frame[Math.Min(1, frame.Length)..];
                Pictures.Add(new Picture(role, mime, Next(ref frame, coding), frame.ToArray()));
            }
            else if (coding is >= 0 and <= Utf8 && (id[0] == 'T' || name != id))
            {
                string label = id is "TXXX" or "TXX" || id[0] != 'T' ? Next(ref frame, coding) : "";
                while (!frame.IsEmpty)
                {
                    Tags.Add(new Tag(label.Length > 0 ? label.ToUpperInvariant() : name, Next(ref frame, coding)));
                }
            }
            else
            {
                HasTimes |= id is "CHAP" or "CTOC" or "SYLT" or "ETCO";
                Others.Add(id is "CHAP" or "CTOC" ? "the chapters" : $"the ID3 frame {id}");
            }
        }

        /// <summary>Text up to its terminator, in Latin-1, UTF-16 with a mark, big-endian UTF-16 or UTF-8.</summary>
        private static string Next(ref ReadOnlySpan<byte> rest, int coding)
        {
            int width = coding is 1 or 2 ? 2 : 1, end = 0;
            while (end + width <= rest.Length && rest.Slice(end, width).ContainsAnyExcept((byte)0))
            {
                end += width;
            }

            ReadOnlySpan<byte> text = rest[..end];
            rest = rest[Math.Min(rest.Length, end + width)..];
            Encoding wide = coding == 2 || text is [0xFE, 0xFF, ..] ? Encoding.BigEndianUnicode : Encoding.Unicode;
            return width == 1 ? ChunkTags.Text(text) : wide.GetString(text).TrimStart('\uFEFF');
        }
    }
}
