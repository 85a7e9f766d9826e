using PadRealtime.Engine;
using PadRealtime.IO.Files.Ffmpeg;
using PadRealtime.IO.Files.Flac;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>Writes sound, and as much of its source's metadata as the kind of file can hold.</summary>
internal abstract class SoundWriter(OutputFile output, Metadata metadata) : IAudioSink
{
    private bool _isFinished;

    /// <summary>How many samples were clamped to full scale. Float encodings clamp only infinities.</summary>
    public abstract long ClippedSamples { get; }

    /// <summary>What proved only at the end to have been left out.</summary>
    public List<string> Losses { get; } = [];

    protected OutputFile Output => output;

    protected Metadata Metadata => metadata;

    /// <summary>The kind that the output's name asks for. Takes the output over, even when this fails.</summary>
    public static SoundWriter For(
        OutputFile output, StreamFormat format, SampleEncoding encoding, Metadata? metadata = null)
    {
        OutputKind kind = OutputKind.Of(output.Name) ?? OutputKind.Wav;
        metadata ??= new Metadata();
        return TakingOver<SoundWriter>(output, kind, format, () => kind.Container switch
        {
            Container.Wav => WavWriter.Create(output, format, encoding, metadata),
            Container.Aiff => AiffWriter.Create(output, format, encoding, metadata),
            Container.Flac => new FlacWriter(output, format, encoding, metadata),
            _ => new FfmpegWriter(output, kind, format, metadata),
        });
    }

    public abstract void Write(ReadOnlySpan<float> samples);

    /// <summary>Ends the file, without putting it in place.</summary>
    public void Close()
    {
        if (!_isFinished)
        {
            Finish();
            _isFinished = true;
        }
    }

    public void Complete()
    {
        Close();
        output.Commit();
    }

    public virtual void Dispose() => output.Dispose();

    protected static T TakingOver<T>(OutputFile output, OutputKind kind, StreamFormat format, Func<T> create)
    {
        try
        {
            return format.Channels >= 1 && format.Channels <= kind.MostChannels
                ? create()
                : throw FileErrors.Refusal(
                    output.Name, $"cannot write {format.Channels} channels: the limit is {kind.MostChannels}");
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    protected abstract void Finish();
}
