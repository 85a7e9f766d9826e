using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>Gives every decoder the same manners: never empty, one warning for damage, one kind of exception.</summary>
internal sealed class DecodedSource : IAudioSource
{
    private const int OpeningFrames = 4096;

    private readonly Decoder _decoder;
    private readonly Stream _stream;
    private readonly Action<string> _warn;
    private ReadOnlyMemory<float> _opening;
    private bool _hasFailed;
    private bool _hasEnded;

    /// <summary>Decodes the first frames at once, so that an input without any is refused before work starts.</summary>
    public DecodedSource(Decoder decoder, Stream stream, string name, Action<string> warn)
    {
        (_decoder, _stream, Name, _warn) = (decoder, stream, name, warn);
        IsPipe = !stream.CanSeek;
        if (Format.Problem is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        float[] opening = new float[OpeningFrames * Format.Channels];
        _opening = opening.AsMemory(0, decoder.Read(opening) * Format.Channels);
        if (_opening.IsEmpty)
        {
            throw new InvalidDataException(
                decoder.Damage is null ? "it holds no samples" : "it is damaged or cut short, and holds no samples");
        }
    }

    public string Name { get; }

    public StreamFormat Format => _decoder.Format;

    public SampleEncoding Encoding => _decoder.Encoding;

    public long? Frames => _decoder.Frames;

    public bool IsPipe { get; }

    public WideSamples? Wide => _decoder.Wide;

    public int Read(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, Format.Channels);
        samples = samples[..(samples.Length - (samples.Length % Format.Channels))];
        if (!_opening.IsEmpty)
        {
            int count = Math.Min(samples.Length, _opening.Length);
            _opening.Span[..count].CopyTo(samples);
            _opening = _opening[count..];
            return count / Format.Channels;
        }

        if (_hasEnded)
        {
            return 0;
        }

        int frames = Decode(samples);
        _hasEnded = frames == 0;
        if (_hasEnded && (_hasFailed ? Decoder.Corrupt : _decoder.Damage) is { } damage)
        {
            _warn(FileErrors.Line(Name, damage));
        }

        return frames;
    }

    public void Dispose()
    {
        _decoder.Dispose();
        _stream.Dispose();
    }

    private int Decode(Span<float> samples)
    {
        try
        {
            return _decoder.Read(samples);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            throw FileErrors.CannotRead(Name, error);
        }
        catch (Exception)
        {
            // The codec libraries meet bad data with whatever exception it happens to cause.
            _hasFailed = true;
            return 0;
        }
    }
}
