using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PadRealtime.Threading;

namespace PadRealtime.IO.Devices;

/// <summary>
/// Keeps a run's ports served: by the devices while they work, and by the system clock from when one is lost until it
/// has been reopened.
/// </summary>
internal sealed class DeviceWatchdog(IReadOnlyList<IDevicePort> ports, double bufferSeconds, Action<string> notify)
{
    /// <summary>A device that has not called back for this long is lost.</summary>
    private const double LostAfterSeconds = 1.5;

    /// <summary>
    /// A device has twice as long while it starts: an idle PulseAudio sink may first play out two seconds of silence.
    /// </summary>
    private const double StartingSeconds = 4;

    /// <summary>A longer tick means that this process was asleep, which is not the device's doing.</summary>
    private const double LongestTickSeconds = 0.25;

    /// <summary>Lost time is made up no faster than this a tick, so that the taps keep up.</summary>
    private const int MostStandInFrames = 4096;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    // For each port, how long nobody has served it.
    private readonly double[] _unservedSeconds = new double[ports.Count];
    private long _lastTick;
    private long _xruns;

    public long Xruns => Volatile.Read(ref _xruns);

    /// <summary>The sum of the devices' own latencies; null when the back end does not say.</summary>
    public double? LatencySeconds { get; private set; }

    /// <summary>Opens the devices, then watches them until <paramref name="stop"/>.</summary>
    /// <returns>The watch. Once it has ended, nothing touches the ports.</returns>
    /// <exception cref="PadException">A device cannot be opened.</exception>
    public Task Start(CancellationToken stop)
    {
        Task<DeviceSession?> opening = Background.Run<DeviceSession?>(() => new DeviceSession(ports, bufferSeconds));
        if (!opening.EndsWithin(AudioDevices.AnswerTimeout, stop))
        {
            CloseOnceOpen(opening);
            stop.ThrowIfCancellationRequested();
            throw new PadException("The sound system does not answer.");
        }

        DeviceSession first = opening.GetAwaiter().GetResult()!;
        return Background.Run(() =>
        {
            DeviceSession? session = first;
            while (session is not null && WatchUntilLoss(session, stop) is { } lost)
            {
                notify($"{session.Lines[lost].Title} was lost. Waiting for it to return.");
                session = StandInUntilReopened(session, stop);
                if (session is not null)
                {
                    notify($"{session.Lines[lost].Title} is back.");
                }
            }
        });
    }

    private static void CloseOnceOpen(Task<DeviceSession?> opening) =>
        opening.ContinueWith(
            opened => opened.Result?.Dispose(),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnRanToCompletion,
            TaskScheduler.Default);

    /// <summary>Returns the index of a lost line, or closes the session at the run's end and returns null.</summary>
    private int? WatchUntilLoss(DeviceSession session, CancellationToken stop)
    {
        IReadOnlyList<DeviceLine> lines = session.Lines;
        LatencySeconds = lines.Aggregate((double?)0, (sum, line) => sum + line.LatencySeconds);
        long[] callbacks = new long[lines.Count];
        foreach (DeviceLine line in lines)
        {
            line.Open();
        }

        long opened = _lastTick = Stopwatch.GetTimestamp();
        while (NextTick(stop))
        {
            bool isStarting = Stopwatch.GetElapsedTime(opened).TotalSeconds < StartingSeconds;
            for (int i = 0; i < lines.Count; i++)
            {
                if (lines[i].Failure is { } failure)
                {
                    session.Dispose();
                    ExceptionDispatchInfo.Throw(failure);
                }

                Interlocked.Add(ref _xruns, lines[i].TakeXruns());
                if (lines[i].Callbacks != callbacks[i])
                {
                    (callbacks[i], _unservedSeconds[i]) = (lines[i].Callbacks, 0);
                }

                if (!lines[i].IsActive || _unservedSeconds[i] > (isStarting ? 2 : 1) * LostAfterSeconds)
                {
                    return i;
                }
            }
        }

        session.Dispose();
        return null;
    }

    /// <summary>Returns the new session, or null when the run is over first.</summary>
    private DeviceSession? StandInUntilReopened(DeviceSession lost, CancellationToken stop)
    {
        foreach (DeviceLine line in lost.Lines)
        {
            line.Shut();
        }

        Task<DeviceSession?> reopening = Background.Run(() => Reopen(lost, stop));
        while (NextTick(stop))
        {
            bool caughtUp = true;
            for (int i = 0; i < ports.Count; i++)
            {
                int rate = ports[i].Format.SampleRate;
                int frames = (int)Math.Min(_unservedSeconds[i] * rate, MostStandInFrames);
                ports[i].StandIn(frames);
                _unservedSeconds[i] -= (double)frames / rate;
                caughtUp &= _unservedSeconds[i] < LongestTickSeconds / 10;
            }

            if (caughtUp && reopening.IsCompleted)
            {
                return reopening.GetAwaiter().GetResult();
            }
        }

        CloseOnceOpen(reopening);
        return null;
    }

    private DeviceSession? Reopen(DeviceSession lost, CancellationToken stop)
    {
        lost.Dispose();
        while (!stop.IsCancellationRequested)
        {
            try
            {
                return new DeviceSession(ports, bufferSeconds);
            }
            catch (PadException)
            {
                Thread.Sleep(RetryInterval);
            }
        }

        return null;
    }

    private bool NextTick(CancellationToken stop)
    {
        Thread.Sleep(Tick);
        long now = Stopwatch.GetTimestamp();
        double seconds = Math.Min(Stopwatch.GetElapsedTime(_lastTick, now).TotalSeconds, LongestTickSeconds);
        _lastTick = now;
        foreach (ref double unserved in _unservedSeconds.AsSpan())
        {
            unserved += seconds;
        }

        return !stop.IsCancellationRequested;
    }
}
