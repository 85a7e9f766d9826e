using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Tests.Running;
using PadRealtime.Threading;

namespace PadRealtime.IO.Tests.Devices;

/// <summary>Devices that do what a test says, when it says. Left alone, they call back with no frames.</summary>
internal sealed class FakeSoundSystem(params string[] names) : IAudioBackend
{
    private readonly FakeStream?[] _streams = new FakeStream?[2];

    public StreamFormat? OnlyFormat { get; init; }

    public bool CloseHangs { get; init; }

    public bool IsUnplugged { get; set; }

    public IReadOnlyList<AudioDevice> Devices => IsUnplugged ? [] :
    [
        .. names.Select(name => new AudioDevice(
            name, 2, 2, OnlyFormat?.SampleRate ?? 48_000, name == names[^1], name == names[^1], "fake")),
    ];

    public IAudioBackend Connect() => this;

    public bool Accepts(AudioDevice device, Direction direction, StreamFormat format) =>
        format == (OnlyFormat ?? format);

    public IDeviceStream Start(
        AudioDevice device, Direction direction, StreamFormat format, double bufferSeconds, DeviceCallback callback)
    {
        Assert.True(Accepts(device, direction, format));
        return _streams[(int)direction] = new FakeStream(callback, CloseHangs);
    }

    /// <summary>Waits for a stream that the runner is listening to.</summary>
    public FakeStream Running(Direction direction)
    {
        Wait.Until(() => _streams[(int)direction] is { IsWatched: true, IsSilent: false });
        return _streams[(int)direction]!;
    }

    public void Dispose()
    {
    }
}

internal sealed class FakeStream : IDeviceStream
{
    private readonly Lock _audioThread = new();
    private readonly DeviceCallback _callback;
    private readonly bool _closeHangs;

    public FakeStream(DeviceCallback callback, bool closeHangs)
    {
        (_callback, _closeHangs) = (callback, closeHangs);
        Background.Run(() =>
        {
            for (; !IsSilent; Thread.Sleep(10))
            {
                Call([]);
            }
        });
    }

    public double? LatencySeconds => 0.01;

    public bool IsWatched { get; private set; }

    public bool IsSilent { get; set; }

    public bool HasFailed { get; set; }

    public bool IsActive
    {
        get
        {
            IsWatched = true;
            return !HasFailed;
        }
    }

    public void Stall(TimeSpan time)
    {
        lock (_audioThread)
        {
            Thread.Sleep(time);
        }
    }

    /// <summary>Calls back, and returns the bytes that the callback allocated.</summary>
    public long Call(Span<float> samples, bool xrun = false)
    {
        lock (_audioThread)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _callback(samples, xrun);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    public void Dispose()
    {
        IsSilent = true;
        if (_closeHangs)
        {
            Wait.ForEver();
        }
    }
}
