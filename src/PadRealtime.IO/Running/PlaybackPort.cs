using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>The queue in front of a speaker. One thread writes to it; the speaker's thread plays it.</summary>
/// <param name="choice">The speaker.</param>
/// <param name="format">The format that is written.</param>
/// <param name="drift">For a writer with a clock of its own; null for one that waits for room.</param>
internal sealed class PlaybackPort(DeviceChoice choice, StreamFormat format, DriftControl? drift) : IDevicePort
{
    private const double FadeMilliseconds = 3;
    private const int TakenFrames = 16;

    private readonly SpscRing<float> _queue =
        new((format.SampleRate + (4 * RunOptions.MaxBlockFrames)) * format.Channels);

    // Frames taken from the queue that the converter has yet to read.
    private readonly float[] _taken = new float[TakenFrames * format.Channels];
    private Memory<float> _unread;

    // At every break in the sound, the last frame fades out as what follows fades in.
    private readonly float[] _lastFrame = new float[StreamFormat.MaxChannels];
    private readonly float[] _fadingFrame = new float[StreamFormat.MaxChannels];
    private float _fade;

    private bool _isPlaying;
    private volatile bool _hasEnded;
    private long _underruns;
    private long _droppedSamples;

    public DeviceChoice Choice => choice;

    public StreamFormat Format => format;

    public double QueuedSeconds => (double)_queue.Count / format.Channels / format.SampleRate;

    /// <summary>The queue's share of the delay, averaged over the last hundred or so callbacks.</summary>
    public double MeanQueuedSeconds { get; private set; }

    public long Underruns => Volatile.Read(ref _underruns);

    public long DroppedFrames => Volatile.Read(ref _droppedSamples) / format.Channels;

    /// <summary>Never waits: what does not fit is dropped.</summary>
    public void Write(ReadOnlySpan<float> samples)
    {
        if (!_queue.TryWrite(samples))
        {
            Interlocked.Add(ref _droppedSamples, samples.Length);
        }
    }

    /// <summary>Nothing more will be written, so running dry is no longer a fault.</summary>
    public void End() => _hasEnded = true;

    public FormatConverter ConverterFor(StreamFormat deviceFormat) => new(format, deviceFormat, drift is not null);

    public void Serve(Span<float> deviceSamples, FormatConverter converter)
    {
        if (!_isPlaying && _queue.Count > 0 && (_hasEnded || QueuedSeconds >= (drift?.StartingLevel ?? 0)))
        {
            // A source is played from its first sample as it is; anything else starts in mid-sound.
            _isPlaying = true;
            if (drift is not null || _underruns > 0)
            {
                MarkBreak();
            }
        }

        if (_isPlaying && !_hasEnded)
        {
            MeanQueuedSeconds += (QueuedSeconds - MeanQueuedSeconds) * (MeanQueuedSeconds == 0 ? 1 : 0.01);
        }

        int played = _isPlaying ? Play(deviceSamples, converter) : 0;
        Finish(deviceSamples[..played], converter.To);
        if (_isPlaying && played < deviceSamples.Length)
        {
            _isPlaying = false;
            _underruns += _hasEnded ? 0 : 1;
            drift?.NoteUnderrun();
            MarkBreak();
        }

        deviceSamples[played..].Clear();
        Finish(deviceSamples[played..], converter.To);
        if (_isPlaying && !_hasEnded && drift is not null)
        {
            double seconds = (double)played / converter.To.Channels / converter.To.SampleRate;
            Skip((int)(drift.Observe(QueuedSeconds, seconds) * format.SampleRate));
            converter.Resampler!.Trim = drift.Trim;
        }
    }

    public void StandIn(int frames)
    {
        _isPlaying = false;
        Skip(frames);
    }

    private int Play(Span<float> output, FormatConverter converter)
    {
        int played = 0;
        do
        {
            if (_unread.IsEmpty)
            {
                _unread = _taken.AsMemory(0, _queue.Read(_taken));
            }

            (int read, int written) = converter.Convert(_unread.Span, output[played..]);
            _unread = _unread[read..];
            played += written;
        }
        while (played < output.Length && _queue.Count > 0);
        return played;
    }

    private void Skip(int frames)
    {
        int samples = Math.Min(frames * format.Channels, _queue.Count);
        if (samples > 0)
        {
            _queue.Skip(samples);
            Interlocked.Add(ref _droppedSamples, samples);
            MarkBreak();
        }
    }

    private void MarkBreak()
    {
        _lastFrame.CopyTo(_fadingFrame, 0);

        // Above 1 the frame is held, while the break passes through the resampler.
        double inTransitMilliseconds = 1000.0 * (TakenFrames + Resampler.Taps) / format.SampleRate;
        _fade = (float)(2 + (inTransitMilliseconds / FadeMilliseconds));
    }

    /// <summary>Applies the fade, and keeps damaged samples and overs from the device.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Span<float> samples, StreamFormat deviceFormat)
    {
        float fadeStep = 1f / deviceFormat.FramesIn(FadeMilliseconds);
        for (int start = 0; start < samples.Length; start += deviceFormat.Channels)
        {
            _fade = Math.Max(0, _fade - fadeStep);
            for (int channel = 0; channel < deviceFormat.Channels; channel++)
            {
                // A device with more channels than any stream has them in repeats.
                int slot = channel % StreamFormat.MaxChannels;
                ref float sample = ref samples[start + channel];
                sample = Processor.IsSound(sample) ? Math.Clamp(sample, -1, 1) : 0;
                sample += Math.Min(1, _fade) * (_fadingFrame[slot] - sample);
                _lastFrame[slot] = sample;
            }
        }
    }
}
