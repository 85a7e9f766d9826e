using PadRealtime.IO.Files.Tags;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PadRealtime.IO.Files;

/// <summary>
/// What follows the stated end of the samples in a WAV or AIFF file. It should be chunks, but a recorder that lost
/// power leaves a length that it wrote long before, and then it is more samples.
/// </summary>
internal sealed class SoundEnd(ByteReader input, Metadata metadata, bool bigEndian)
{
    public const string Stale = "its header gives too short a length, so it was read to its end";

    /// <summary>Fewer bytes than this are litter, and not sound.</summary>
    private const int LeastSound = 512;

    /// <summary>Whether a second file follows, as <c>cat</c> makes it.</summary>
    public bool HasAnotherFile { get; private set; }

    /// <summary>Keeps the body of a chunk whose header has been read, and moves past it.</summary>
    public static void Keep(ByteReader input, Chunk chunk, Metadata metadata, bool bigEndian)
    {
        if (ChunkTags.IsRebuilt(chunk.Id) || !metadata.HasRoomFor(chunk.Size))
        {
            chunk.Skip(input);
            return;
        }

        var part = new Part(metadata.Container, chunk.Id, input.Take(chunk.Size));
        chunk.SkipPad(input);
        if (part.Body.Length == chunk.Size)
        {
            metadata.Add(bigEndian && metadata.Container == Container.Wav ? FromRifx(part) : part);
        }
    }

    /// <summary>
    /// Reads on from the stated end, unless more samples follow. Then it stays there, and returns false.
    /// </summary>
    /// <param name="statedBytes">The stated length.</param>
    /// <param name="partFrame">How far the input stands before that end, which may lie within a frame.</param>
    public bool TryFinish(long statedBytes, int partFrame)
    {
        int pad = partFrame + (int)(statedBytes & 1);
        ReadOnlySpan<byte> next = input.Peek(ByteReader.Capacity);
        int? start = next.Length > pad && IsKnown(next[pad..]) ? pad
            : next.Length > partFrame && IsKnown(next[partFrame..]) ? partFrame : null;
        if (start is null)
        {
            // Some writers fill the last sector with zeros.
            return next.Length < LeastSound || (next.Length < ByteReader.Capacity && !next.ContainsAnyExcept((byte)0));
        }

        input.Skip(start.Value);
        while (input.Peek(12) is var ahead && IsKnown(ahead))
        {
            HasAnotherFile = WavParser.Recognises(ahead) || AiffParser.Recognises(ahead);
            if (HasAnotherFile)
            {
                break;
            }

            if (TrailingTags.StartAt(ahead) && !IsChunk(ahead))
            {
                metadata.Trailer = input.Take(Metadata.MostBytes);
                break;
            }

            Keep(input, Chunk.Read(input, bigEndian), metadata, bigEndian);
        }

        return true;
    }

    /// <summary>
    /// Turns round the numbers in the chunks whose layout is known, since the output is little-endian.
    /// </summary>
    private static Part FromRifx(Part part)
    {
        for (int at = 0; part.Id is "cue " or "smpl" && at + 4 <= part.Body.Length; at += 4)
        {
            part.Body.AsSpan(at, part.Body.AsSpan(at).StartsWith("data"u8) ? 0 : 4).Reverse();
        }

        for (long at = 4; part.Id == "LIST" && at + Chunk.HeaderBytes <= part.Body.Length;)
        {
            Span<byte> size = part.Body.AsSpan((int)at + 4, 4);
            size.Reverse();
            at += Chunk.HeaderBytes + ((ReadUInt32LittleEndian(size) + 1L) & ~1);
        }

        return part;
    }

    private bool IsKnown(ReadOnlySpan<byte> bytes) =>
        IsChunk(bytes) || TrailingTags.StartAt(bytes) || (bytes.Length >= 12 && WavParser.Recognises(bytes));

    /// <summary>Samples seldom spell a name, and then hardly ever a size that fits.</summary>
    private bool IsChunk(ReadOnlySpan<byte> bytes) => Chunk.StartsWithId(bytes)
        && (bigEndian ? ReadUInt32BigEndian(bytes[4..]) : ReadUInt32LittleEndian(bytes[4..])) is var size
        && (size <= (input.Remaining ?? 1 << 20) || Chunk.IsCommonId(bytes[..4]));
}
