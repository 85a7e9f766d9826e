using System.Runtime.InteropServices;
using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files.Ffmpeg;

/// <summary>Any other format, encoded by an <c>ffmpeg</c> process. Its result is probed for what it left out.</summary>
internal sealed class FfmpegWriter : SoundWriter
{
    private readonly OutputKind _kind;
    private readonly StreamFormat _format;
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("pad-");
    private readonly SamplePacker _packer = new(SampleEncoding.Float32);
    private readonly float[] _piece = new float[16_384];
    private readonly FfmpegProcess _ffmpeg;
    private readonly string _path;

    public FfmpegWriter(OutputFile output, OutputKind kind, StreamFormat format, Metadata metadata)
        : base(output, metadata)
    {
        // FFmpeg must seek in what it writes. A pipe cannot, and an MP3 file gets a tag in front, so those are copied.
        (_kind, _format) = (kind, format);
        _path = kind.Container != Container.Mp3 && output.Temporary is { } direct
            ? direct
            : Path.Join(_scratch.FullName, "out");
        try
        {
            _ffmpeg = new FfmpegProcess(
                FfmpegProcess.Find("ffmpeg", FfmpegProcess.SearchPath) ?? throw new InvalidDataException(kind.Problem),
                new FfmpegCommand(kind, format, metadata, _scratch.FullName).Build(_path));
            Send(WavHeader.Build(
                format, SampleEncoding.Float32, frames: null, new() { ChannelMask = metadata.ChannelMask }));
        }
        catch (Exception error)
        {
            _ffmpeg?.Dispose();
            _scratch.Delete(recursive: true);
            throw error as PadException ?? FileErrors.Refusal(output.Name, error.Message, error);
        }
    }

    public override long ClippedSamples => _packer.ClippedSamples;

    public override void Write(ReadOnlySpan<float> samples)
    {
        for (int count; !samples.IsEmpty; samples = samples[count..])
        {
            count = Math.Min(samples.Length, _piece.Length);
            Span<byte> bytes = MemoryMarshal.AsBytes(_piece.AsSpan(0, count));
            _packer.Pack(samples[..count], bytes);
            Send(bytes);
        }
    }

    public override void Dispose()
    {
        _ffmpeg.Dispose();
        if (Directory.Exists(_scratch.FullName))
        {
            _scratch.Delete(recursive: true);
        }

        base.Dispose();
    }

    protected override void Finish()
    {
        _ffmpeg.Input.Dispose();

        // Some versions report a full disk only in words.
        if ((_ffmpeg.Finish() ?? (_ffmpeg.Words.Contains("Error writing") ? _ffmpeg.Words : null)) is { } failure)
        {
            throw FileErrors.Refusal(Output.Name, $"cannot write: {failure}");
        }

        Compare(Media.Probe(_path, FfmpegProcess.SearchPath));
        if (_path != Output.Temporary)
        {
            using FileStream made = File.OpenRead(_path);
            Output.Stream.Write(_kind.Container == Container.Mp3 ? Metadata.Id3() : []);
            made.CopyTo(Output.Stream);
            Output.Stream.Write(_kind.Container == Container.Mp3 ? Metadata.TrailerFor(Container.Mp3) : []);
        }
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _ffmpeg.Input.Write(bytes);
        }
        catch (IOException error)
        {
            throw FileErrors.Refusal(Output.Name, $"cannot write: {_ffmpeg.Finish() ?? "ffmpeg stopped early"}", error);
        }
    }

    private void Compare(Media? made)
    {
        int place = Math.Max(0, Array.IndexOf(FfmpegCommand.Carried(_kind, Metadata), Metadata.Media?.Taken));
        if (made?.Streams.ElementAtOrDefault(place) is { Type: "audio" } sound)
        {
            if (sound.Number("channels") < _format.Channels)
            {
                Losses.Add($"all but {sound["channels"]} channels");
            }

            if (sound.Number("sample_rate") < _format.SampleRate)
            {
                Losses.Add($"the sample rate, which is now {sound["sample_rate"]} Hz");
            }
        }

        if (_kind.Container == Container.Mp3)
        {
            return;
        }

        string[] values = [.. made?.Tags.Select(tag => tag.Value) ?? []];
        Losses.AddRange(Metadata.Tags
            .Where(tag => tag.Name != "ENCODER"
                && !(made?.Chapters > 0 && tag.Name.StartsWith("CHAPTER", StringComparison.Ordinal)))
            .Where(tag => !Array.Exists(values, value => value.Contains(tag.Value.Trim())))
            .Select(tag => $"the tag {tag.Name}"));
        int covers = Metadata.Media?.Streams.Count(stream => stream.IsCover) ?? Metadata.Pictures.Count;
        if ((made?.Streams.Count(stream => stream.IsCover) ?? 0) < covers)
        {
            Losses.Add("the cover art");
        }

        if (Metadata.TimeChange is null && (made?.Chapters ?? 0) < Metadata.Media?.Chapters)
        {
            Losses.Add("the chapters");
        }
    }
}
