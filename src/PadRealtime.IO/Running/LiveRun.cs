using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PadRealtime.Engine;
using PadRealtime.IO.Devices;

namespace PadRealtime.IO.Running;

/// <summary>
/// A run that a clock paces: a microphone's, a speaker's or the system's. A microphone's sound is processed in its
/// callback; a source's on the calling thread. Every consumer is behind a ring, on a thread of its own.
/// </summary>
internal sealed class LiveRun
{
    /// <summary>What a device buffers when nobody hears the delay.</summary>
    private const double RelaxedBufferSeconds = 0.1;

    /// <summary>The least that a thread without priority, woken by polling, can keep filled.</summary>
    private const double PlayedBufferSeconds = 0.04;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);

    private readonly IAudioSource? _source;
    private readonly MeteredProcessor _processor;
    private readonly Action<string> _notify;
    private readonly CapturePort? _capture;
    private readonly PlaybackPort? _playback;
    private readonly DeviceWatchdog? _watchdog;
    private readonly Recorder? _recorder;
    private readonly ITap[] _taps;
    private readonly double _bufferSeconds;
    private readonly TimeSpan _tapInterval;
    private CancellationToken _cancellation;
    private Task? _watch;
    private volatile Exception? _failure;

    /// <summary>Takes either a source or a microphone.</summary>
    public LiveRun(
        IAudioSource? source,
        Microphone? microphone,
        MeteredProcessor processor,
        IAudioSink? sink,
        Speaker? speaker,
        IEnumerable<ITap> taps,
        RunOptions options)
    {
        (_source, _processor, _notify) = (source, processor, options.Notify);
        _recorder = sink is null ? null : new Recorder(sink, Format);
        _taps = _recorder is null ? [.. taps] : [_recorder, .. taps];

        bool isDuplex = microphone is not null && speaker is not null;
        double blockSeconds = (double)processor.BlockFrames / Format.SampleRate;

        // Where the delay is heard or seen, the block size chooses between delay and safety.
        bool isWatched = microphone is not null && (sink is null || _taps.Any(tap => tap.IsUrgent));
        _tapInterval = isWatched ? TimeSpan.FromSeconds(Math.Clamp(blockSeconds / 2, 0.001, 0.005)) : PollInterval;
        double least = isDuplex || isWatched ? 0.01
            : options.IsPlayedByHand && speaker is not null ? PlayedBufferSeconds
            : RelaxedBufferSeconds;
        _bufferSeconds = Math.Clamp(6 * blockSeconds, least, 0.2);
        double period = _bufferSeconds / 4;
        DriftControl? drift = isDuplex ? new(period, burst: Math.Max(period, blockSeconds)) : null;

        _capture = microphone is null ? null : new CapturePort(microphone.Choice, processor, Deliver);
        _playback = speaker is null ? null : new PlaybackPort(speaker.Choice, Format, drift);
        IDevicePort[] ports = [.. new IDevicePort?[] { _capture, _playback }.OfType<IDevicePort>()];
        _watchdog = ports.Length == 0 ? null : new DeviceWatchdog(ports, _bufferSeconds, _notify);
    }

    public RunStatistics Statistics => _processor.Statistics with
    {
        DeviceLatencySeconds = _watchdog?.LatencySeconds + (_playback?.MeanQueuedSeconds ?? 0),
        Xruns = (_watchdog?.Xruns ?? 0) + (_playback?.Underruns ?? 0),
        DroppedFrames = _taps.Select(tap => tap.DroppedFrames)
            .Concat([_capture?.MissedFrames ?? 0, _playback?.DroppedFrames ?? 0])
            .Max(),
    };

    private StreamFormat Format => _processor.Format;

    public void Run(CancellationToken cancellation)
    {
        _cancellation = cancellation;
        TapThread[] threads =
            [.. _taps.Select(tap => new TapThread(tap, tap.IsUrgent ? _tapInterval : PollInterval, Fail))];
        try
        {
            Stream(threads);
        }
        catch (Exception failure)
        {
            Fail(failure);
        }

        // A run that failed before it had any sound replaces no output.
        bool complete = _failure is null || _processor.Frames > 0;
        Array.ForEach(threads, thread => thread.End(complete));
        Task ended = Task.WhenAll(threads.Select(thread => thread.Ended));
        if (!ShutdownTimeout.Outlasts(
            ended, _failure is null ? ShutdownTimeout.WhenFinished : ShutdownTimeout.WhenStopped, cancellation))
        {
            _notify(ShutdownTimeout.GaveUp);
        }

        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }
    }

    private void Stream(TapThread[] threads)
    {
        AudioPath.Compile();
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(_cancellation);
        _watch = _watchdog?.Start(closing.Token);
        try
        {
            bool finished = _source is null ? WaitUntil(() => _capture!.IsDone) : Feed(_source);
            if (finished && _playback is not null)
            {
                PlayTail(_playback);
                return;
            }
        }
        finally
        {
            closing.Cancel();
            _watch?.GetAwaiter().GetResult();
        }

        _capture?.Flush();
        TapThread.LetCatchUp(threads);
        _processor.Drain(tail =>
        {
            // No clock paces the tail, and it may be longer than a tap's ring.
            _recorder?.Write(tail);
            TapThread.LetCatchUp(threads);
        });
    }

    /// <summary>Processes the source as the speaker or the clock asks. Returns whether it got to the end.</summary>
    private bool Feed(IAudioSource source)
    {
        double origin = Now();
        bool IsDue()
        {
            // After a stall, carry on from here rather than rush to catch up.
            double late = Now() - origin - ((double)_processor.Frames / Format.SampleRate);
            origin += Math.Max(0, late - RelaxedBufferSeconds);
            return late >= 0;
        }

        Func<bool> isWanted = _playback is null ? IsDue : SpeakerHasRoom;
        int blockSamples = _processor.BlockFrames * Format.Channels;
        using var reader = new SourceReader(source, _processor.BlockFrames, _processor.Remaining, interruptible: true);
        while (reader.Next(_cancellation) is { IsEmpty: false } piece)
        {
            for (int start = 0; start < piece.Length; start += blockSamples)
            {
                if (!WaitUntil(isWanted))
                {
                    return false;
                }

                Deliver(_processor.Process(piece.Slice(start, Math.Min(blockSamples, piece.Length - start))));
            }
        }

        return WaitUntil(isWanted);
    }

    private void PlayTail(PlaybackPort playback)
    {
        _processor.Drain(tail =>
        {
            WaitUntil(SpeakerHasRoom);
            Deliver(tail);
        });

        // Closing discards what the device still holds, so silence pushes the sound through first.
        double held = Math.Max(_bufferSeconds, _watchdog!.LatencySeconds ?? 0) + RelaxedBufferSeconds;
        playback.Write(new float[Format.FramesIn(1000 * Math.Min(held, 0.5)) * Format.Channels]);
        playback.End();
        WaitUntil(() => playback.QueuedSeconds == 0);
    }

    /// <summary>Returns false if the run is stopped first.</summary>
    private bool WaitUntil(Func<bool> condition)
    {
        while (!_cancellation.IsCancellationRequested && _failure is null && _watch is not { IsCompleted: true })
        {
            if (condition())
            {
                return true;
            }

            Thread.Sleep(PollInterval);
        }

        return false;
    }

    /// <summary>Stops the run. The first failure is the one reported.</summary>
    private void Fail(Exception failure) => Interlocked.CompareExchange(ref _failure, failure, null);

    private static double Now() => Stopwatch.GetElapsedTime(0).TotalSeconds;

    private bool SpeakerHasRoom() => _playback!.QueuedSeconds < Math.Max(_bufferSeconds, PlayedBufferSeconds);

    /// <summary>Safe on the audio thread.</summary>
    private void Deliver(ReadOnlySpan<float> samples)
    {
        _recorder?.Write(samples);
        _playback?.Write(samples);
    }
}
