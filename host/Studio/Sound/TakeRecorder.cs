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
    private long _samples, _mostSamples;

    public IReadOnlyList<Take> Finished { get; private set; } = [];

    public bool IsRecording => _open is not null;

    /// <summary>Is called, on the writing thread, when a take has ended by itself. It must not wait.</summary>
    public Action? Filled { get; init; }

    /// <summary>The length of the take in progress.</summary>
    public double Seconds { get; private set; }

    /// <param name="format">The run's.</param>
    /// <param name="lateFrames">How much to leave out at the start.</param>
    /// <param name="frames">The length at which it ends by itself, if any.</param>
    public void Begin(StreamFormat format, int lateFrames, long? frames)
    {
        string path = folder.NewPath("take", "wav");
        IAudioSink wav = AudioOutput.Floats(OutputFile.Create(path), format);
        lock (_gate)
        {
            (_samples, _mostSamples) = (-lateFrames * format.Channels, frames * format.Channels ?? long.MaxValue / 2);
            Seconds = 0;
            _open = (wav, path, format.SampleRate * format.Channels);
        }
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        lock (_gate)
        {
            if (_open is { } take)
            {
                samples = samples[..(int)Math.Min(samples.Length, _mostSamples - _samples)];
                take.Sink.Write(samples[(int)Math.Clamp(-_samples, 0, samples.Length)..]);
                _samples += samples.Length;
                Seconds = Math.Max(0, _samples) / take.SamplesPerSecond;
                if (_samples == _mostSamples)
                {
                    Complete();
                    Filled?.Invoke();
                }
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
