using PadRealtime.IO.Files.Ffmpeg;
using PadRealtime.IO.Files.Flac;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>
/// Opens sound files and pipes, recognised by their content. Opening and reading throw only
/// <see cref="PadException"/>. A damaged recording is read as far as it goes, and the read that reaches its end calls
/// <c>warn</c> once, with a line that names it.
/// </summary>
internal static class AudioFile
{
    private const int SignatureBytes = 12;

    /// <summary>Opens a file, or a FIFO or device as a pipe. Sound tracks count from 1.</summary>
    public static IAudioSource Open(string path, Action<string> warn, int? track = null) =>
        Open(path, warn, FfmpegProcess.SearchPath, track);

    /// <summary>The same, with the folders to look for FFmpeg in.</summary>
    public static IAudioSource Open(string path, Action<string> warn, string? searchPath, int? track = null)
    {
        FileStream file;
        try
        {
            file = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw Directory.Exists(path)
                ? FileErrors.Refusal(path, "it is a folder, not a sound file", error)
                : FileErrors.CannotRead(path, error);
        }

        return Open(
            file,
            path,
            warn,
            track,
            fallback: (foreign, metadata) => FfmpegDecoder.Open(path, track, foreign, metadata, searchPath),
            reopen: () => Open(path, _ => { }, searchPath));
    }

    /// <summary>Opens a stream that need not seek, and takes it over. This waits for its first frame.</summary>
    public static IAudioSource OpenPipe(Stream stream, string name, Action<string> warn) =>
        Open(stream, name, warn, track: null, fallback: null, reopen: null);

    private static DecodedSource Open(
        Stream stream,
        string name,
        Action<string> warn,
        int? track,
        Func<ForeignFormatException, Metadata, Decoder>? fallback,
        Func<IAudioSource>? reopen)
    {
        Decoder? decoder = null;
        try
        {
            (var input, var metadata) = (new ByteReader(stream), new Metadata());
            try
            {
                decoder = Recognise(input, metadata);
                if (track > 1)
                {
                    throw new InvalidDataException($"there is no sound track {track}, only 1");
                }
            }
            catch (ForeignFormatException foreign)
            {
                decoder = fallback is not null && input.Length is not null
                    ? fallback(foreign, metadata)
                    : throw new InvalidDataException(foreign.Format is { } format
                        ? $"{format} cannot be read from a pipe; name the file, or pipe `ffmpeg -i FILE -f wav -`"
                        : "not a WAV stream, nor any other sound that can be piped");
            }

            return new DecodedSource(decoder, stream, name, warn) { Metadata = metadata, Reopen = reopen };
        }
        catch (Exception error)
        {
            decoder?.Dispose();
            stream.Dispose();
            throw error switch
            {
                InvalidDataException => FileErrors.Refusal(name, error.Message, error),
                IOException or UnauthorizedAccessException => FileErrors.CannotRead(name, error),
                _ => FileErrors.Refusal(name, "it is too damaged to decode", error),
            };
        }
    }

    private static Decoder Recognise(ByteReader input, Metadata metadata)
    {
        bool isTagged = Id3Tag.Skip(input, metadata);
        ReadOnlySpan<byte> start = input.Peek(SignatureBytes);
        return start.IsEmpty ? throw new InvalidDataException(isTagged ? "it holds no samples" : "it is empty")
            : WavParser.Recognises(start) ? WavParser.Open(input, metadata)
            : AiffParser.Recognises(start) ? AiffParser.Open(input, metadata)
            : RecogniseCompressed(input, metadata);
    }

    // A method apart, so that opening a WAV file neither compiles this nor loads the codecs' assemblies.
    private static Decoder RecogniseCompressed(ByteReader input, Metadata metadata)
    {
        ReadOnlySpan<byte> start = input.Peek(ForeignFormats.SampleBytes);
        Decoder decoder = start.StartsWith("fLaC"u8) ? new FlacDecoder(input, metadata)
            : start.StartsWith("OggS"u8) ? new VorbisDecoder(input, metadata)
            : ForeignFormats.Name(start) is { } name ? throw new ForeignFormatException(name)
            : ForeignFormats.IsText(start) ? throw new InvalidDataException("it is text, not sound")
            : Mp3Decoder.FindStart(input) ? new Mp3Decoder(input)
            : throw new ForeignFormatException(null);
        if (decoder is not VorbisDecoder)
        {
            metadata.Container = decoder is Mp3Decoder ? Container.Mp3 : Container.Flac;
            TrailingTags.Read(input, metadata);
        }

        return decoder;
    }
}
