using PadRealtime.Engine;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO.Files;

/// <summary>Gives every decoder the same manners: never empty, one warning for damage, one kind of exception.</summary>
internal sealed class DecodedSource : IAudioSource
{
    private const int OpeningFrames = 4096;

    private readonly Decoder _decoder;
    private readonly Stream _stream;
    private readonly Action<string> _warn;
    private ReadOnlyMemory<float> _opening;
    private SampleEncoding? _encoding;
    private bool _hasFailed;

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

        Remark();
    }

    public string Name { get; }

    public StreamFormat Format => _decoder.Format;

    /// <summary>
    /// A lossy file gets 16 bits, unless they would clip it. Finding that out takes a reading of its own.
    /// </summary>
    public SampleEncoding Encoding =>
        _encoding ??= _decoder.IsLossy && !IsPipe && Reopen is not null && Overshoots(Reopen())
            ? SampleEncoding.Float32
            : _decoder.Encoding;

    public required Metadata Metadata { get; init; }

    /// <summary>Opens the same file again, in silence.</summary>
    public Func<IAudioSource>? Reopen { get; init; }

    public bool HasEnded { get; private set; }

    public bool IsDamaged => _hasFailed || _decoder.Damage is not null;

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

        if (HasEnded)
        {
            return 0;
        }

        int frames = Decode(samples);
        HasEnded = frames == 0;
        Remark();
        if (HasEnded && (_hasFailed ? Decoder.Corrupt : _decoder.Damage) is { } damage)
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

    private static bool Overshoots(IAudioSource source)
    {
        using (source)
        {
            float[] piece = new float[OpeningFrames * source.Format.Channels];
            while (source.Read(piece) is > 0 and int frames)
            {
                if (Array.FindIndex(piece, 0, frames * source.Format.Channels, sample => Math.Abs(sample) > 1) >= 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    private void Remark()
    {
        if (_decoder.Remark is { } remark)
        {
            _decoder.Remark = null;
            _warn(FileErrors.Line(Name, remark));
        }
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
