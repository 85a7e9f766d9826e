using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A finished recording.</summary>
internal sealed record Take(string Path, double Seconds);

/// <summary>The sink of every run. It keeps the sound from <see cref="Begin"/> to <see cref="Complete"/>.</summary>
internal sealed class TakeRecorder(Folder folder, Action<string> say) : IAudioSink
{
    private readonly Lock _gate = new();
    private (IAudioSink Sink, string Path, double SamplesPerSecond)? _open;
    private long _samples;

    public IReadOnlyList<Take> Finished { get; private set; } = [];

    public bool IsRecording => _open is not null;

    /// <summary>The length of the take in progress.</summary>
    public double Seconds { get; private set; }

    /// <param name="format">The run's.</param>
    /// <param name="lateFrames">How much to leave out at the start.</param>
    public void Begin(StreamFormat format, int lateFrames)
    {
        string path = folder.NewPath("take", "wav");
        IAudioSink wav = AudioOutput.Floats(OutputFile.Create(path), format);
        lock (_gate)
        {
            (_samples, Seconds) = (-lateFrames * format.Channels, 0);
            _open = (wav, path, format.SampleRate * format.Channels);
        }
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        lock (_gate)
        {
            if (_open is { } take)
            {
                take.Sink.Write(samples[(int)Math.Clamp(-_samples, 0, samples.Length)..]);
                _samples += samples.Length;
                Seconds = Math.Max(0, _samples) / take.SamplesPerSecond;
            }
        }
    }

    public void Complete()
    {
        lock (_gate)
        {
            if (_open is { } take)
            {
                _open = null;
                using IAudioSink sink = take.Sink;
                if (Seconds > 0)
                {
                    sink.Complete();
                    Finished = [.. Finished, new Take(take.Path, Seconds)];
                    say($"recorded {Seconds:0.0} s in {take.Path}");
                }
            }
        }
    }

    /// <summary>Ends one run's use of it. A take is kept however the run ended.</summary>
    public void Dispose() => Complete();
}
