using System.Security.Cryptography;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;
using static PadRealtime.IO.Files.Flac.FlacFormat;

namespace PadRealtime.IO.Files.Flac;

/// <summary>Writes FLAC of up to 24 bits. Until it is complete, its header says that its length is unknown.</summary>
internal sealed class FlacWriter : SoundWriter
{
    private const int BlockFrames = 4096;

    private readonly StreamFormat _format;
    private readonly SampleEncoding _encoding;
    private readonly Part[] _parts;
    private readonly SamplePacker _packer;
    private readonly SubframeEncoder _encoder = new(BlockFrames);
    private readonly IncrementalHash _digest = IncrementalHash.CreateHash(HashAlgorithmName.MD5);
    private readonly BitWriter _bits;
    private readonly byte[] _packed;

    // A pair of channels has its mid and its side here too.
    private readonly long[] _planes;
    private readonly int _width, _headerBytes;
    private int _packedBytes;
    private long _frames;

    public FlacWriter(OutputFile output, StreamFormat format, SampleEncoding encoding, Metadata metadata)
        : base(output, metadata)
    {
        _encoding =
            encoding is SampleEncoding.Pcm8 or SampleEncoding.Pcm16 or SampleEncoding.MuLaw or SampleEncoding.ALaw
                ? SampleEncoding.Pcm16
                : SampleEncoding.Pcm24;
        (_format, _packer, _width) = (format, new SamplePacker(_encoding), SampleLayout.InWav(_encoding).Bytes);
        _packed = new byte[(BlockFrames * format.Channels * _width) + SamplePacker.Slack];
        (_planes, _bits) = (new long[(format.Channels + 2) * BlockFrames], new BitWriter(4 * _packed.Length));
        _parts = metadata.PartsFor(Container.Flac);
        byte[] header = Header(digest: new byte[16]);
        _headerBytes = header.Length;
        output.Stream.Write(header);
    }

    public override long ClippedSamples => _packer.ClippedSamples;

    public override void Write(ReadOnlySpan<float> samples)
    {
        int whole = BlockFrames * _format.Channels * _width;
        while (!samples.IsEmpty)
        {
            int count = Math.Min(samples.Length, (whole - _packedBytes) / _width);
            _packer.Pack(samples[..count], _packed.AsSpan(_packedBytes));
            samples = samples[count..];
            if ((_packedBytes += count * _width) == whole)
            {
                WriteFrame();
            }
        }
    }

    public override void Dispose()
    {
        _digest.Dispose();
        base.Dispose();
    }

    protected override void Finish()
    {
        if (_packedBytes > 0)
        {
            WriteFrame();
        }

        Output.Stream.Write(Metadata.TrailerFor(Container.Flac));
        if (Output.Stream.CanSeek && Header(_digest.GetCurrentHash()) is var header && header.Length == _headerBytes)
        {
            Output.Stream.Position = 0;
            Output.Stream.Write(header);
        }

        Losses.AddRange(Metadata.PartsFor(Container.Flac).Skip(_parts.Length).Select(late => late.Noun));
    }

    private byte[] Header(byte[] digest)
    {
        var info = new BitWriter(StreamInfoBytes);
        (long Value, int Bits)[] fields =
        [
            (BlockFrames, 16), (BlockFrames, 16), (0, 24), (0, 24), (_format.SampleRate, 20), (_format.Channels - 1, 3),
            ((8 * _width) - 1, 5), (_frames >> 32, 4), (_frames, 32),
        ];
        Array.ForEach(fields, field => info.Write(field.Value, field.Bits));
        (FlacBlock Type, byte[] Body)[] blocks =
        [
            (FlacBlock.StreamInfo, [.. info.Written, .. digest]),
            .. FlacBlocks.Write(Metadata, _parts, _format, _encoding, _frames),
        ];
        List<byte> header = [.. "fLaC"u8];
        foreach ((int index, (FlacBlock type, byte[] body)) in blocks.Index())
        {
            int last = index == blocks.Length - 1 ? 0x80 : 0, size = body.Length <= MaxBlockBytes
                ? body.Length
                : throw FileErrors.Refusal(Output.Name, "FLAC cannot hold a picture or a chunk of over 16 MB");
            header.AddRange([(byte)((int)type | last), (byte)(size >> 16), (byte)(size >> 8), (byte)size, .. body]);
        }

        return [.. header];
    }

    private void WriteFrame()
    {
        int channels = _format.Channels, length = _packedBytes / _width / channels;
        Span<long> Plane(int index) => _planes.AsSpan(index * BlockFrames, length);
        _digest.AppendData(_packed, 0, _packedBytes);
        for (int channel = 0; channel < channels; channel++)
        {
            Span<long> plane = Plane(channel);
            for (int i = 0, spare = 32 - (8 * _width); i < length; i++)
            {
                plane[i] = BitConverter.ToInt32(_packed, ((i * channels) + channel) * _width) << spare >> spare;
            }
        }

        bool isJoint = channels == 2 && Join(Plane(0), Plane(1), Plane(2), Plane(3));
        WriteFrameHeader(length, isJoint ? MidAndSide : channels - 1);
        for (int channel = 0; channel < channels; channel++)
        {
            _encoder.Write(_bits, Plane(channel + (isJoint ? 2 : 0)), (8 * _width) + (isJoint ? channel : 0));
        }

        _bits.PadToByte();
        _bits.Write(Crc16(_bits.Written), 16);
        _packedBytes = 0;
        Output.Stream.Write(_bits.Written);
        _frames += length;
    }

    /// <summary>Whether the mid and the side will code better than the left and the right.</summary>
    private static bool Join(Span<long> left, Span<long> right, Span<long> mid, Span<long> side)
    {
        for (int i = 0; i < left.Length; i++)
        {
            (mid[i], side[i]) = ((left[i] + right[i]) >> 1, left[i] - right[i]);
        }

        static double Cost(Span<long> samples) => SubframeEncoder.Roughness(samples) + samples.Length;
        return Cost(mid) * Cost(side) < Cost(left) * Cost(right);
    }

    private void WriteFrameHeader(int length, int layout)
    {
        const int LengthFollows = 7;
        _bits.Clear();
        _bits.Write(0xFFF8, 16);
        _bits.Write(length == BlockFrames ? int.Log2(BlockFrames) : LengthFollows, 4);
        _bits.Write(Math.Max(0, Rates.IndexOf(_format.SampleRate)), 4);
        _bits.Write(layout, 4);
        _bits.Write(Depths.IndexOf(8 * _width) << 1, 4);

        // The frame's number, coded as UTF-8 would code it.
        long number = _frames / BlockFrames;
        int more = number < 0x80 ? 0 : ((int)long.Log2(number) - 1) / 5;
        _bits.Write((more == 0 ? 0L : 0xFF80 >> more) | (number >> (6 * more)), 8);
        for (int i = more - 1; i >= 0; i--)
        {
            _bits.Write(0x80 | ((number >> (6 * i)) & 0x3F), 8);
        }

        _bits.Write(length - 1, length == BlockFrames ? 0 : 16);
        _bits.Write(Crc8(_bits.Written), 8);
    }
}
