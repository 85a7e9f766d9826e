using System.Buffers;

namespace PadRealtime.IO.Files;

/// <summary>The packets of the logical Ogg stream that starts at the next page.</summary>
internal sealed class OggPackets(ByteReader input)
{
    // Only cover art is large.
    private const int MaxPacketBytes = Tags.Metadata.MostBytes;

    private readonly Queue<byte[]> _whole = new();
    private readonly ArrayBufferWriter<byte> _partial = new();
    private uint? _serial;
    private uint _nextSequence;

    /// <summary>The granule position of the stream's last page, once that has been reached.</summary>
    public long? FinalGranule { get; private set; }

    public bool HasLostPages { get; private set; }

    /// <summary>The granule position of the last page that was read.</summary>
    public long Granule { get; private set; }

    /// <summary>The packets that end on the next page, or that are left of this one. They stay to be read.</summary>
    public byte[][] Peek()
    {
        Fill();
        return [.. _whole];
    }

    /// <summary>The next packet, or null at the end of the stream.</summary>
    public byte[]? Next()
    {
        Fill();
        return _whole.TryDequeue(out byte[]? packet) ? packet : null;
    }

    private void Fill()
    {
        while (_whole.Count == 0 && FinalGranule is null && OggPage.TryRead(input, out OggPage page))
        {
            if (page.Serial == (_serial ??= page.Serial))
            {
                Split(page);
            }
        }
    }

    private void Split(OggPage page)
    {
        if (!page.IsFirst && page.Sequence != _nextSequence)
        {
            HasLostPages = true;
            _partial.ResetWrittenCount();
        }

        (_nextSequence, Granule) = (page.Sequence + 1, page.Granule);
        FinalGranule = page.IsLast ? page.Granule : null;

        bool lacksStart = page.ContinuesPacket && _partial.WrittenCount == 0;
        ReadOnlySpan<byte> body = page.Body;
        foreach (byte length in page.Segments)
        {
            if (!lacksStart && _partial.WrittenCount < MaxPacketBytes)
            {
                _partial.Write(body[..length]);
            }

            body = body[length..];
            if (length < byte.MaxValue)
            {
                if (_partial.WrittenCount > 0)
                {
                    _whole.Enqueue(_partial.WrittenSpan.ToArray());
                }

                _partial.ResetWrittenCount();
                lacksStart = false;
            }
        }
    }
}
