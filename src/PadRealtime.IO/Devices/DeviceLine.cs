using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>
/// One native stream joined to a port through a gate. A stream given up for dead may still call back at any time, and
/// closing it may hang, so it is the gate that keeps it off the port.
/// </summary>
internal sealed class DeviceLine : IDisposable
{
    private readonly FormatConverter _converter;
    private readonly IDeviceStream _stream;
    private volatile Gate _gate;
    private volatile Exception? _failure;
    private long _callbacks;
    private long _xruns;

    public DeviceLine(IAudioBackend backend, IDevicePort port, double bufferSeconds)
    {
        Port = port;
        AudioDevice device = port.Choice.Find(backend);
        StreamFormat format = port.Choice.Negotiate(backend, device, port.Format);
        Title = $"The {port.Choice.Noun} '{device.Name}'";
        _converter = port.ConverterFor(format);
        _stream = AudioPriority.GiveTo(
            () => backend.Start(device, port.Choice.Direction, format, bufferSeconds, OnAudio));
    }

    private enum Gate
    {
        Shut,
        Open,
        InUse,
    }

    public IDevicePort Port { get; }

    /// <summary>The device, worded to start a sentence.</summary>
    public string Title { get; }

    public double? LatencySeconds => _stream.LatencySeconds;

    public bool IsActive => _stream.IsActive;

    /// <summary>Counts whether the gate is open or shut: a sign of life.</summary>
    public long Callbacks => Volatile.Read(ref _callbacks);

    /// <summary>What the port threw, against its contract. In native code it would end the process.</summary>
    public Exception? Failure => _failure;

    /// <summary>The xruns since this was last called.</summary>
    public long TakeXruns() => Interlocked.Exchange(ref _xruns, 0);

    public void Open() => _gate = Gate.Open;

    /// <summary>Waits out a callback in progress. None reaches the port afterwards.</summary>
    public void Shut()
    {
        var wait = default(SpinWait);
        while (Interlocked.CompareExchange(ref _gate, Gate.Shut, Gate.Open) == Gate.InUse)
        {
            wait.SpinOnce();
        }
    }

    public void Dispose() => _stream.Dispose();

    private void OnAudio(Span<float> samples, bool xrun)
    {
        Interlocked.Increment(ref _callbacks);
        if (Interlocked.CompareExchange(ref _gate, Gate.InUse, Gate.Open) != Gate.Open)
        {
            if (Port.Choice.Direction == Direction.Playback)
            {
                samples.Clear();
            }

            return;
        }

        try
        {
            Interlocked.Add(ref _xruns, xrun ? 1 : 0);
            Port.Serve(samples, _converter);
            _gate = Gate.Open;
        }
        catch (Exception failure)
        {
            (_failure, _gate) = (failure, Gate.Shut);
        }
    }
}
