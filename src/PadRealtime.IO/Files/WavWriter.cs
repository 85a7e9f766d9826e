using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>Writes a WAV file or stream.</summary>
internal sealed class WavWriter : PcmWriter
{
    public const int MaxChannels = 512;

    private readonly StreamFormat _format;
    private readonly SampleEncoding _encoding;

    private WavWriter(OutputFile output, StreamFormat format, SampleEncoding encoding, Metadata metadata)
        : base(output, format, SampleLayout.InWav(encoding), metadata, Container.Wav)
    {
        (_format, _encoding) = (format, encoding);
        Start();
    }

    public static WavWriter Create(string path, StreamFormat format, SampleEncoding encoding) =>
        Create(OutputFile.Create(path), format, encoding);

    /// <summary>Takes <paramref name="output"/> over, even when this fails.</summary>
    public static WavWriter Create(
        OutputFile output, StreamFormat format, SampleEncoding encoding, Metadata? metadata = null) =>
        TakingOver(output, OutputKind.Wav, format, () => new WavWriter(output, format, encoding, metadata ?? new()));

    protected override byte[] Header(Part[] parts, long? frames, int bytesAfter) =>
        WavHeader.Build(_format, _encoding, frames, Metadata, parts, bytesAfter);
}
