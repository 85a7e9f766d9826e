namespace PadRealtime.IO.Files.Tags;

/// <summary>All that a file holds beside its samples. A pipe's last parts arrive only with its end.</summary>
internal sealed class Metadata
{
    public const int MostBytes = 64 << 20;

    private readonly List<Part> _parts = [];
    private readonly List<string> _unread = [];
    private long _bytes;

    public Container Container { get; set; }

    public List<Tag> Tags { get; } = [];

    public List<Picture> Pictures => field ??= Media?.ReadPictures() ?? [];

    /// <summary>WAV's bit for each speaker, where the file names them.</summary>
    public uint? ChannelMask { get; set; }

    /// <summary>Whether the channels are marked as B-format.</summary>
    public bool IsAmbisonic { get; set; }

    /// <summary>Old kinds of tag, after the end of the file proper.</summary>
    public byte[] Trailer { get; set; } = [];

    /// <summary>The streams and chapters of a file that FFmpeg reads.</summary>
    public Media? Media { get; set; }

    /// <summary>How the output's time differs from the input's; null if it does not.</summary>
    public TimeChange? TimeChange { get; set; }

    /// <summary>Whether an ID3 tag stood in front of the file.</summary>
    public bool HasOuterId3 => _parts.Exists(part => part.Home == Container.Mp3);

    /// <summary>The ID3 tag as it was read, if it holds all of the tags and is still true.</summary>
    private Part? WholeId3 => _parts.Find(part => part.IsId3) is { } part && Id3Tag.Read(part.Body) is var own
        && Tags.All(
            tag => own.Tags.Exists(other => other.Name == tag.Name) || tag.Name is "ENCODER" or ChunkTags.TimeReference)
        && (TimeChange is null || !own.HasTimes) ? part : null;

    /// <summary>Whether so much more may be kept. If not, it counts as lost.</summary>
    public bool HasRoomFor(long bytes)
    {
        if (_bytes + bytes > MostBytes)
        {
            NoteUnread($"metadata past {MostBytes >> 20} MB");
        }

        return _bytes + bytes <= MostBytes;
    }

    public void NoteUnread(string noun) => _unread.Add(noun);

    public void Add(Part part, bool readsTags = true)
    {
        if (!ChunkTags.IsRebuilt(part.Id) && (readsTags || !part.IsTags) && HasRoomFor(part.Body.Length + 64))
        {
            _parts.Add(part);
            _bytes += part.Body.Length + 64;
            if (readsTags)
            {
                ChunkTags.Read(part, this);
            }
        }
    }

    /// <summary>The same tag is often given twice, in two forms.</summary>
    public void AddTag(string name, string value)
    {
        if (value.Length > 0 && new Tag(name.ToUpperInvariant(), value) is var tag && !Tags.Contains(tag))
        {
            Tags.Add(tag);
        }
    }

    /// <summary>The parts that a kind of file can hold, with their times moved.</summary>
    public Part[] PartsFor(Container output) =>
    [
        .. _parts.Where(part => Holds(output, part))
            .Select(part => TimeChange is { } change ? change.Apply(part) : part).OfType<Part>(),
    ];

    /// <summary>The tags and pictures as one ID3 tag; empty when there are none.</summary>
    public byte[] Id3() => WholeId3?.Body ?? Id3Tag.Write(Tags, Pictures);

    public byte[] TrailerFor(Container output) => output == Container ? Trailer : [];

    /// <summary>What a kind of file has no place for, apart from a video's other streams.</summary>
    public IEnumerable<string> Losses(Container output)
    {
        bool hasId3 = output is Container.Wav or Container.Aiff or Container.Mp3;
        IEnumerable<string> id3 =
            _parts.Where(part => part.IsId3 && !Holds(output, part) && !(hasId3 && part == WholeId3))
                .Concat(output == Container.Flac ? _parts.Where(part => part.IsId3) : [])
                .SelectMany(part => Id3Tag.Read(part.Body).Others);
        IEnumerable<string> parts =
            _parts.Where(part => !part.IsTags && !Holds(output, part)).Select(part => part.Noun);
        bool losesTrailer = output != Container && Trailer.Length > Id3Tag.OldBytes;
        return [.. _unread, .. parts, .. id3, .. losesTrailer ? ["the APE tag"] : Array.Empty<string>()];
    }

    /// <summary>The parts that say something of time.</summary>
    public IEnumerable<Part> TimedParts() => _parts.Where(TimeChange.Concerns);

    private static bool Holds(Container output, Part part) =>
        (part.Home == output && output != Container.Mp3) || (part.Home, output) is (Container.Wav, Container.Flac);
}
