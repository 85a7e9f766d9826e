using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>
/// Writes uncompressed samples. Every write goes straight to the system, under a header that says "read to the end"
/// until the end is known: a pipe's reader never waits, and a killed process leaves a playable file.
/// </summary>
internal abstract class PcmWriter(
    OutputFile output, StreamFormat format, SampleLayout layout, Metadata metadata, Container container)
    : SoundWriter(output, metadata)
{
    private const int ChunkBytes = 1 << 16;

    private readonly SamplePacker _packer = new(layout.Encoding);
    private readonly byte[] _bytes = new byte[ChunkBytes + SamplePacker.Slack];
    private readonly Part[] _parts = ChunkTags.For(container, metadata);
    private readonly int _knownParts = metadata.PartsFor(container).Length;
    private int _headerBytes;
    private byte[] _unsentHeader = [];
    private PadException? _failure;

    public override long ClippedSamples => _packer.ClippedSamples;

    /// <summary>The claimed originals of the samples that will be written, in this writer's encoding.</summary>
    public WideSamples? Originals { get; set; }

    public override void Write(ReadOnlySpan<float> samples)
    {
        if (_failure is not null)
        {
            throw _failure; // Carrying on when the disk has room again would hide a gap in the sound.
        }

        try
        {
            for (int count; !samples.IsEmpty; samples = samples[count..])
            {
                count = Math.Min(samples.Length, ChunkBytes / layout.Bytes);
                _packer.Pack(samples[..count], _bytes);
                Originals?.Restore(samples[..count], _bytes);
                Send(Arrange(_bytes.AsSpan(0, count * layout.Bytes)));
            }
        }
        catch (PadException failure)
        {
            _failure = failure;
            throw;
        }
    }

    /// <summary>All that comes before the samples. Its size is the same when their number is not known.</summary>
    protected abstract byte[] Header(Part[] parts, long? frames, int bytesAfter);

    protected void Start()
    {
        byte[] header = Header(_parts, frames: null, bytesAfter: 0);
        _headerBytes = header.Length;
        if (Output.Stream.CanSeek)
        {
            Output.Stream.Write(header);
        }
        else
        {
            // SoX recognises a pipe's format only if its first read gets more than a header.
            _unsentHeader = header;
        }
    }

    /// <summary>Ends the file with the whole frames that reached it. This needs no room on the disk.</summary>
    protected override void Finish()
    {
        if (!Output.Stream.CanSeek)
        {
            Send([]);
            return;
        }

        Stream file = Output.Stream;
        int frameBytes = format.Channels * layout.Bytes;
        long frames = (file.Length - _headerBytes) / frameBytes, dataBytes = frames * frameBytes;
        byte[] late = Chunk.Build(Metadata.PartsFor(container).Skip(_knownParts), layout.BigEndian);
        byte[] after = [.. late, .. Metadata.TrailerFor(container)];
        file.SetLength(_headerBytes + dataBytes);
        file.Position = 0;
        file.Write(Header(_parts, frames, late.Length));
        try
        {
            file.Seek(0, SeekOrigin.End);
            file.Write([.. new byte[dataBytes % 2], .. after]);
        }
        catch (PadException) when (after.Length == 0)
        {
            // A chunk is padded to an even length, but readers do without the last pad, and the disk is full.
        }
    }

    /// <summary>The packer's bytes are WAV's.</summary>
    private Span<byte> Arrange(Span<byte> bytes)
    {
        for (int i = 0, width = layout.Bytes; layout.BigEndian && i < bytes.Length; i += width)
        {
            bytes.Slice(i, width).Reverse();
            bytes[i] ^= (byte)(layout.Encoding == SampleEncoding.Pcm8 ? 0x80 : 0);
        }

        return bytes;
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        if (_unsentHeader.Length > 0)
        {
            bytes = (byte[])[.. _unsentHeader, .. bytes];
            _unsentHeader = [];
        }

        if (!bytes.IsEmpty)
        {
            Output.Stream.Write(bytes);
        }
    }
}
