using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>
/// A dropped sound: its samples, which any thread but the audio thread may read, and the file as it came, whose tags
/// and picture an export needs. It lasts until each holder has disposed of it.
/// </summary>
/// <param name="recording">Is taken over.</param>
/// <param name="path">The file, in a temporary folder that is taken over too.</param>
internal sealed class SoundFile(Recording recording, string path) : IRecording, IDisposable
{
    private readonly Lock _gate = new();
    private int _holders = 1;

    public string Name => recording.Name;

    public string Path => path;

    public StreamFormat Format => recording.Format;

    public long Frames => recording.Frames;

    public Gap Whole => new(0, recording.Seconds);

    public Waveform Waveform { get; } = Waveform.Of(recording);

    public long FrameAt(double seconds) => (long)Math.Round(seconds * Format.SampleRate);

    /// <summary>Keeps it for work that may outlast its time as the input.</summary>
    public SoundFile Hold()
    {
        Interlocked.Increment(ref _holders);
        return this;
    }

    /// <summary>The part of a stretch that is in the sound.</summary>
    /// <exception cref="PadException">That is under a hundredth of a second.</exception>
    public Gap Within(Gap stretch) => Math.Min(stretch.End, Whole.End) - stretch.Start >= 0.01
        ? stretch with { End = Math.Min(stretch.End, Whole.End) }
        : throw new PadException($"select at least 0.01 s within the {Whole.End:0.##} s of {Name}");

    /// <summary>A view of a stretch that is within the sound.</summary>
    public IRecording Part(Gap stretch) => new Excerpt(this, FrameAt(stretch.Start), FrameAt(stretch.End));

    /// <summary>Gives silence past the end.</summary>
    public void Read(long firstFrame, Span<float> samples)
    {
        int count = (int)Math.Clamp((Frames - firstFrame) * Format.Channels, 0, samples.Length);
        samples[count..].Clear();
        lock (_gate)
        {
            recording.Read(Math.Min(firstFrame, Frames), samples[..count]);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
        {
            recording.Dispose();
            Directory.Delete(System.IO.Path.GetDirectoryName(path)!, recursive: true);
        }
    }

    private sealed class Excerpt(SoundFile file, long start, long end) : IRecording
    {
        public StreamFormat Format => file.Format;

        public long Frames => end - start;

        public void Read(long firstFrame, Span<float> samples) => file.Read(start + firstFrame, samples);
    }
}
