using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files.Tags;

/// <summary>Moves cue points and loops with the sound, and drops those that it no longer reaches.</summary>
/// <param name="Factor">The new length over the old.</param>
/// <param name="Frames">Where the input is cut off.</param>
internal sealed record TimeChange(double Factor, long Frames)
{
    private const int EntryBytes = 24;

    public static bool Concerns(Part part) =>
        CanMove(part) || part.Id is "acid" or "basc" or "CueSheet" or "plst"
        || (part.IsId3 && Id3Tag.Read(part.Body).HasTimes);

    public static bool CanMove(Part part) => part.Id is "cue " or "smpl" or "MARK" || part.ListType == "adtl";

    /// <summary>Null for a part that cannot be moved.</summary>
    public Part? Apply(Part part) => !Concerns(part) ? part : (part.ListType ?? part.Id) switch
    {
        "cue " => part with { Body = MoveTable(part.Body, countAt: 0, start: 4, places: [4, 20]) },
        "smpl" => part with { Body = MoveTable(part.Body, countAt: 28, start: 36, places: [8, 12]) },
        "adtl" => part with { Body = MoveRegions([.. part.Body]) },
        "MARK" => part with { Body = MoveMarkers([.. part.Body]) },
        _ => null,
    };

    private uint Move(uint frame) => (uint)Math.Min(uint.MaxValue, Math.Round(Math.Min(frame, Frames) * Factor));

    /// <summary>An entry goes if its last place is past the end.</summary>
    private byte[] MoveTable(byte[] body, int countAt, int start, int[] places)
    {
        if (body.Length < start)
        {
            return body;
        }

        int count = (int)Math.Min(ReadUInt32LittleEndian(body.AsSpan(countAt)), (body.Length - start) / EntryBytes);
        byte[][] kept =
        [
            .. body.Skip(start).Chunk(EntryBytes).Take(count)
                .Where(entry => ReadUInt32LittleEndian(entry.AsSpan(places[^1])) <= Frames),
        ];
        foreach ((byte[] entry, int at) in kept.SelectMany(entry => places.Select(at => (entry, at))))
        {
            WriteUInt32LittleEndian(entry.AsSpan(at), Move(ReadUInt32LittleEndian(entry.AsSpan(at))));
        }

        byte[] moved =
            [.. body[..start], .. kept.SelectMany(entry => entry), .. body[(start + (count * EntryBytes))..]];
        WriteInt32LittleEndian(moved.AsSpan(countAt), kept.Length);
        return moved;
    }

    private byte[] MoveRegions(byte[] list)
    {
        foreach ((string id, Range body) in ChunkTags.Members(list))
        {
            if (id == "ltxt" && list.AsSpan(body) is { Length: >= 8 } region)
            {
                WriteUInt32LittleEndian(region[4..], Move(ReadUInt32LittleEndian(region[4..])));
            }
        }

        return list;
    }

    /// <summary>AIFF's loops name these, so one past the end is moved to the end and not dropped.</summary>
    private byte[] MoveMarkers(byte[] body)
    {
        for (int at = 2; at + 7 <= body.Length; at += 6 + ((body[at + 6] + 2) & ~1))
        {
            WriteUInt32BigEndian(body.AsSpan(at + 2), Move(ReadUInt32BigEndian(body.AsSpan(at + 2))));
        }

        return body;
    }
}
