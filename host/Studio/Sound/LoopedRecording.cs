using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A stretch of a sound, over and over. Any thread but the audio thread may move it.</summary>
internal sealed class LoopedRecording : IAudioSource
{
    /// <summary>What has been read is heard before any seek, so it gives little at a time.</summary>
    private const double PieceMilliseconds = 40;

    private readonly Lock _gate = new();
    private readonly SoundFile _file;
    private long _start, _end, _position;

    public LoopedRecording(SoundFile file, Gap loop, double seconds)
    {
        _file = file.Hold();
        Move(loop, seconds);
    }

    public string Name => _file.Name;

    public StreamFormat Format => _file.Format;

    public SampleEncoding Encoding => SampleEncoding.Float32;

    public long? Frames => null;

    /// <summary>How far it has been read.</summary>
    public double Seconds => (double)Volatile.Read(ref _position) / Format.SampleRate;

    /// <summary>How much there is before it comes round.</summary>
    public long FramesLeft => Volatile.Read(ref _end) - Volatile.Read(ref _position);

    /// <summary>Goes on from a time or, if that is outside the loop, from the loop's start.</summary>
    public void Move(Gap loop, double seconds)
    {
        lock (_gate)
        {
            (_start, long asked) = (_file.FrameAt(loop.Start), _file.FrameAt(seconds));
            _end = Math.Max(_start + 1, _file.FrameAt(loop.End));
            _position = asked >= _start && asked < _end ? asked : _start;
        }
    }

    public int Read(Span<float> samples)
    {
        lock (_gate)
        {
            int room = Math.Min(samples.Length / Format.Channels, Format.FramesIn(PieceMilliseconds));
            int frames = (int)Math.Min(room, FramesLeft);
            _file.Read(_position, samples[..(frames * Format.Channels)]);
            _position = frames == FramesLeft ? _start : _position + frames;
            return frames;
        }
    }

    public void Dispose() => _file.Dispose();
}
