using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>
/// Writes a WAV file or stream. Every write goes straight to the system, under a header that says "read to the end"
/// until <see cref="Complete"/> knows better: a pipe's reader never waits, and a killed process leaves a playable file.
/// </summary>
internal sealed class WavWriter : IAudioSink
{
    public const int MaxChannels = 512;

    private const int ChunkBytes = 1 << 16;

    private readonly OutputFile _output;
    private readonly StreamFormat _format;
    private readonly SampleEncoding _encoding;
    private readonly SamplePacker _packer;
    private readonly byte[] _bytes = new byte[ChunkBytes + SamplePacker.Slack];
    private readonly int _sampleBytes;
    private readonly int _headerBytes;
    private byte[] _unsentHeader = [];
    private PadException? _failure;
    private bool _isComplete;

    private WavWriter(OutputFile output, StreamFormat format, SampleEncoding encoding, int headerBytes)
    {
        (_output, _format, _encoding, _headerBytes) = (output, format, encoding, headerBytes);
        _packer = new SamplePacker(encoding);
        _sampleBytes = SampleLayout.InWav(encoding).Bytes;
    }

    /// <summary>How many samples were clamped to full scale. Float encodings clamp only infinities.</summary>
    public long ClippedSamples => _packer.ClippedSamples;

    /// <summary>The claimed originals of the samples that will be written, in this writer's encoding.</summary>
    public WideSamples? Originals { get; set; }

    public static WavWriter Create(string path, StreamFormat format, SampleEncoding encoding) =>
        Create(OutputFile.Create(path), format, encoding);

    /// <summary>Takes <paramref name="output"/> over, even when this fails.</summary>
    public static WavWriter Create(OutputFile output, StreamFormat format, SampleEncoding encoding)
    {
        try
        {
            if (format.Channels is < 1 or > MaxChannels)
            {
                throw FileErrors.Refusal(
                    output.Name, $"cannot write {format.Channels} channels: the limit is {MaxChannels}");
            }

            byte[] header = WavHeader.Build(format, encoding, frames: null);
            var writer = new WavWriter(output, format, encoding, header.Length);
            if (output.Stream.CanSeek)
            {
                output.Stream.Write(header);
            }
            else
            {
                // SoX recognises a pipe's format only if its first read gets more than a header.
                writer._unsentHeader = header;
            }

            return writer;
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        if (_failure is not null)
        {
            throw _failure; // Carrying on when the disk has room again would hide a gap in the sound.
        }

        try
        {
            while (!samples.IsEmpty)
            {
                int count = Math.Min(samples.Length, ChunkBytes / _sampleBytes);
                _packer.Pack(samples[..count], _bytes);
                Originals?.Restore(samples[..count], _bytes);
                Send(_bytes.AsSpan(0, count * _sampleBytes));
                samples = samples[count..];
            }
        }
        catch (PadException failure)
        {
            _failure = failure;
            throw;
        }
    }

    /// <summary>Finishes the file with the whole frames that reached it. This needs no room on the disk.</summary>
    public void Complete()
    {
        if (!_isComplete && _output.Stream.CanSeek)
        {
            CorrectLengths(_output.Stream);
        }

        if (_unsentHeader.Length > 0)
        {
            Send([]);
        }

        _output.Commit();
        _isComplete = true;
    }

    public void Dispose() => _output.Dispose();

    private void Send(ReadOnlySpan<byte> bytes)
    {
        if (_unsentHeader.Length > 0)
        {
            bytes = (byte[])[.. _unsentHeader, .. bytes];
            _unsentHeader = [];
        }

        _output.Stream.Write(bytes);
    }

    private void CorrectLengths(Stream file)
    {
        int frameBytes = _format.Channels * _sampleBytes;
        long frames = (file.Length - _headerBytes) / frameBytes;
        long dataBytes = frames * frameBytes;
        file.SetLength(_headerBytes + dataBytes);
        file.Position = 0;
        file.Write(WavHeader.Build(_format, _encoding, frames));
        if (dataBytes % 2 == 0)
        {
            return;
        }

        try
        {
            file.Seek(0, SeekOrigin.End);
            file.Write([0]);
        }
        catch (PadException)
        {
            // RIFF pads a chunk to an even length, but readers do without the last pad, and the disk is full.
        }
    }
}
