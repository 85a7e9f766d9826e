using System.Runtime.InteropServices;
using PadRealtime.Engine;

namespace PadRealtime.IO.Files;

/// <summary>
/// Sound that is gathered, to be read whole or in pieces, in any order. A long one waits in a temporary file.
/// </summary>
public sealed class Recording(string name, StreamFormat format) : IRecording, IDisposable
{
    private const int MostBytesInMemory = 32 << 20;

    private Stream _store = new MemoryStream();

    /// <summary>What messages call it.</summary>
    public string Name => name;

    /// <inheritdoc/>
    public StreamFormat Format => format;

    /// <inheritdoc/>
    public long Frames { get; private set; }

    /// <summary>Its length.</summary>
    public double Seconds => (double)Frames / Format.SampleRate;

    /// <summary>Reads all of a sound file. <paramref name="warn"/> is told if it is damaged.</summary>
    /// <exception cref="PadException">It cannot be read.</exception>
    public static Recording Load(string path, Action<string>? warn = null)
    {
        using IAudioSource source = AudioFile.Open(path, warn ?? (_ => { }));
        var recording = new Recording(path, source.Format);
        float[] piece = new float[8192 * source.Format.Channels];
        while (source.Read(piece) is > 0 and int frames)
        {
            recording.Append(piece.AsSpan(0, frames * source.Format.Channels));
        }

        return recording;
    }

    /// <summary>Fills a span with interleaved frames, all of which must exist.</summary>
    public void Read(long firstFrame, Span<float> samples)
    {
        _store.Position = firstFrame * Format.Channels * sizeof(float);
        _store.ReadExactly(MemoryMarshal.AsBytes(samples));
    }

    /// <summary>Adds interleaved frames at the end.</summary>
    public void Append(ReadOnlySpan<float> samples)
    {
        try
        {
            if (_store is MemoryStream { Length: > MostBytesInMemory } memory)
            {
                _store = CreateTemporary();
                memory.WriteTo(_store);
            }

            _store.Write(MemoryMarshal.AsBytes(samples));
            _store.Flush();
            Frames += samples.Length / Format.Channels;
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite($"a temporary copy of {Name} in {Path.GetTempPath()}", error);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        try
        {
            _store.Dispose();
        }
        catch (Exception error) when (error.IsFileError())
        {
            // The write that failed has been reported.
        }
    }

    private static FileStream CreateTemporary()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
        File.Delete(path); // It lasts while it is open, so nothing is left however the process ends.
        return file;
    }
}
