using System.Runtime.InteropServices;
using PadRealtime.Analysis.Chunks;
using PadRealtime.Engine;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Recordings;

/// <summary>
/// All of an input, to be read whole or in pieces, in any order. A long one waits in a temporary file.
/// </summary>
internal sealed class Recording(Input input) : ISound, IDisposable
{
    private const int MostBytesInMemory = 32 << 20;

    private Stream _store = new MemoryStream();

    public string Name { get; init; } = input.Name;

    public StreamFormat Format { get; } = input.Format;

    public long Frames { get; private set; }

    public double Seconds => (double)Frames / Format.SampleRate;

    /// <summary>Such as "3.5 s at 16 kHz mono".</summary>
    public string Description => $"{Wording.Duration(Seconds)} at {Wording.Format(Format)}";

    /// <summary>Fills a span with interleaved frames, all of which must exist.</summary>
    public void Read(long firstFrame, Span<float> samples)
    {
        _store.Position = firstFrame * Format.Channels * sizeof(float);
        _store.ReadExactly(MemoryMarshal.AsBytes(samples));
    }

    /// <summary>Every interleaved frame. Give <see cref="RecordingOptions.Read"/> a limit first.</summary>
    public float[] Whole()
    {
        float[] samples = new float[Frames * Format.Channels];
        Read(0, samples);
        return samples;
    }

    /// <summary>
    /// The mean of the channels, with any that is wired against the loudest turned over so as not to cancel it. Give
    /// <see cref="RecordingOptions.Read"/> a limit first.
    /// </summary>
    public float[] Mono()
    {
        (float[] whole, int channels) = (Whole(), Format.Channels);
        double Product(int a, int b)
        {
            // Of the steps between samples, which an offset has no part in.
            double sum = 0;
            for (int i = channels; i < whole.Length; i += channels)
            {
                float product = (whole[i + a] - whole[i + a - channels]) * (whole[i + b] - whole[i + b - channels]);
                sum += float.IsFinite(product) ? product : 0;
            }

            return sum;
        }

        double[] powers = [.. Enumerable.Range(0, channels).Select(channel => Product(channel, channel))];
        int loudest = Array.IndexOf(powers, powers.Max());
        double[] signs = [.. powers.Select((power, channel) =>
            Product(channel, loudest) < -0.5 * Math.Sqrt(power * powers[loudest]) ? -1.0 : 1)];
        float[] mono = new float[Frames];
        for (int frame = 0; frame < mono.Length; frame++)
        {
            double sum = 0;
            for (int channel = 0; channel < channels; channel++)
            {
                sum += signs[channel] * whole[(frame * channels) + channel];
            }

            mono[frame] = (float)(sum / channels);
        }

        return mono;
    }

    public void CopyTo(Action<ReadOnlySpan<float>> take) => this.ReadAll((_, piece) => take(piece));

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
