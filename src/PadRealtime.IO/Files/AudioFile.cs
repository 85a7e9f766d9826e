namespace PadRealtime.IO.Files;

/// <summary>
/// Opens sound files and pipes, recognised by their content. Opening and reading throw only
/// <see cref="PadException"/>. A damaged recording is read as far as it goes, and the read that reaches its end calls
/// <c>warn</c> once, with a line that names it.
/// </summary>
internal static class AudioFile
{
    private const int SignatureBytes = 12;

    /// <summary>Opens a file, or a FIFO or device as a pipe.</summary>
    public static IAudioSource Open(string path, Action<string> warn) =>
        Open(path, warn, Environment.GetEnvironmentVariable("PATH"));

    /// <summary>As <see cref="Open(string, Action{string})"/>, with the folders to look for FFmpeg in.</summary>
    public static IAudioSource Open(string path, Action<string> warn, string? searchPath)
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

        return Open(file, path, warn, foreign => FfmpegDecoder.Open(path, foreign, searchPath));
    }

    /// <summary>Opens a stream that need not seek, and takes it over. This waits for its first frame.</summary>
    public static IAudioSource OpenPipe(Stream stream, string name, Action<string> warn) =>
        Open(stream, name, warn, fallback: null);

    private static DecodedSource Open(
        Stream stream, string name, Action<string> warn, Func<ForeignFormatException, Decoder>? fallback)
    {
        Decoder? decoder = null;
        try
        {
            var input = new ByteReader(stream);
            try
            {
                decoder = Recognise(input, stream);
            }
            catch (ForeignFormatException foreign)
            {
                decoder = fallback is not null && input.Length is not null
                    ? fallback(foreign)
                    : throw new InvalidDataException(foreign.Format is { } format
                        ? $"{format} cannot be read from a pipe; name the file, or pipe `ffmpeg -i FILE -f wav -`"
                        : "not a WAV stream, nor any other sound that can be piped");
            }

            return new DecodedSource(decoder, stream, name, warn);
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

    private static Decoder Recognise(ByteReader input, Stream stream)
    {
        bool isTagged = Id3Tag.Skip(input);
        ReadOnlySpan<byte> start = input.Peek(SignatureBytes);
        return start.IsEmpty ? throw new InvalidDataException(isTagged ? "it holds no samples" : "it is empty")
            : WavParser.Recognises(start) ? WavParser.Open(input)
            : AiffParser.Recognises(start) ? AiffParser.Open(input)
            : RecogniseCompressed(input, stream);
    }

    // A method apart, so that opening a WAV file neither compiles this nor loads the codecs' assemblies.
    private static Decoder RecogniseCompressed(ByteReader input, Stream stream)
    {
        ReadOnlySpan<byte> start = input.Peek(ForeignFormats.SampleBytes);
        return start.StartsWith("fLaC"u8) ? new FlacDecoder(input, stream)
            : start.StartsWith("OggS"u8) ? new VorbisDecoder(input)
            : ForeignFormats.Name(start) is { } name ? throw new ForeignFormatException(name)
            : ForeignFormats.IsText(start) ? throw new InvalidDataException("it is text, not sound")
            : Mp3Decoder.FindStart(input) ? new Mp3Decoder(input)
            : throw new ForeignFormatException(null);
    }
}
