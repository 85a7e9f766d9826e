using PadRealtime.Engine;
using PadRealtime.Hosting;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// One plugin in a host: the adapter that every format drives. Live controls reach the processor at once. For any other
/// change a new processor is built away from the audio thread, with what the old one had learnt, and is faded in.
/// </summary>
internal sealed unsafe class Instance
{
    /// <summary>A knob that is being dragged gets a new processor when it has rested for this long.</summary>
    private const int RestMilliseconds = 150;

    /// <summary>Stands for the newest processor while there is none.</summary>
    private static readonly Processor Nothing = new Chain();

    /// <summary>Held by every thread but a real-time one.</summary>
    private readonly Lock _gate = new();

    private readonly InstanceState _state;
    private readonly float[] _piece;
    private readonly List<ControlledProcessor> _adopted = [];
    private volatile ProcessorHost? _host;
    private ControlledProcessor? _midi;
    private volatile Processor _newest;
    private volatile int _builtRevision, _promisedLatency;
    private (int Revision, long Time) _lastSeen;

    public Instance(Plugin plugin, TextureFolder folder)
    {
        (Plugin, _state) = (plugin, new InstanceState(plugin, folder));
        _newest = Nothing;
        Shown = [.. Settings.Controls, .. plugin.Meters];
        _piece = new float[ProcessorHost.PieceFrames * plugin.Channels];
    }

    public Plugin Plugin { get; }

    public Settings Settings => _state.Settings;

    /// <summary>The controls and then the meters, for formats that have one list of both.</summary>
    public Control[] Shown { get; }

    /// <summary>
    /// Whether the host is rendering with no deadline. Slow work is then done between blocks, repeatably.
    /// </summary>
    public bool IsOffline { get; set; }

    /// <summary>
    /// Set for a host that must be told before the latency changes. Such a change then waits for
    /// <see cref="Activate"/>, and this is called, on any thread.
    /// </summary>
    public Action? LatencyMustWait { get; init; }

    public bool IsActive => _host is not null;

    /// <summary>The delay of what is being heard, in frames.</summary>
    public int Latency => _host?.Playing.Latency ?? 0;

    /// <summary>The frames of sound that may follow the input, or <see cref="Processor.Endless"/>.</summary>
    public int Tail => (int)Math.Min(Processor.Endless, (long)Latency + (_host?.Playing.Tail ?? Processor.Endless));

    /// <summary>The delay once any fade is over, while active. Any thread may ask.</summary>
    public int PromisedLatency => _promisedLatency;

    /// <summary>For the thread that polls. A first change is due at once, and a series when it ends.</summary>
    public bool HasWork()
    {
        (int revision, long now) = (Settings.Revision, Environment.TickCount64);
        bool hasRested = now - _lastSeen.Time >= RestMilliseconds;
        _lastSeen = revision == _lastSeen.Revision ? _lastSeen : (revision, now);
        return _host is not null && ((_builtRevision != revision && hasRested) || _newest.HasWork);
    }

    public Control? Find(uint number) => Array.Find(Shown, control => control.Number == number);

    public double ValueOf(Control control) =>
        control.IsMeter ? Meter(Array.IndexOf(Plugin.Meters, control)) : Settings[Settings.IndexOf(control.Number)];

    public double Meter(int index) => (_host?.Playing as ControlledProcessor)?.Inner.Meters[index].Value ?? 0;

    /// <summary>Starts a new stream, and keeps what has been learnt.</summary>
    public void Activate(double sampleRate)
    {
        Collector.Tidy();
        lock (_gate)
        {
            string? learnt = Learnt();
            Retire();
            if (Plugin.IsKeyed)
            {
                // The same follower, so that it can end its notes.
                _midi ??= new ControlledProcessor(new MidiFollower(), Settings);
                _midi.Prepare(FormatAt(sampleRate), upstreamLatency: 0);
            }

            _host = new ProcessorHost(Adopt(Build(FormatAt(sampleRate), learnt)));
        }

        Worker.Watch(this);
    }

    public void Deactivate()
    {
        Worker.Forget(this);
        lock (_gate)
        {
            Retire();
        }
    }

    /// <summary>The delay once any fade is over; or, when inactive, the one that activation would give.</summary>
    public int LatencyAt(double sampleRate)
    {
        if (IsActive)
        {
            return _promisedLatency;
        }

        lock (_gate)
        {
            return _state.LatencyAt(FormatAt(sampleRate));
        }
    }

    /// <summary>Audio thread. Forgets the sound so far, after a jump in time.</summary>
    public void Reset()
    {
        if (IsOffline)
        {
            Work();
        }

        _host?.Reset();
        _midi?.Reset();
    }

    /// <summary>Audio thread. The MIDI of the block that has just been rendered.</summary>
    public ReadOnlySpan<MidiEvent> TakeMidi() => _midi?.Inner is MidiFollower follower ? follower.Take() : [];

    /// <summary>Audio thread. Renders part of a block; with no frames, it only takes up changes.</summary>
    public void Process(in Buffers buffers, int start, int frames)
    {
        for (int end = start + frames; _host is { } host;)
        {
            if (IsOffline)
            {
                Work();
            }
            else
            {
                Collector.NotePlaying();
            }

            Span<float> piece = _piece.AsSpan(0, Math.Min(end - start, ProcessorHost.PieceFrames) * Plugin.Channels);
            if (_midi?.Inner is MidiFollower follower)
            {
                Planes.Interleave(buffers.Keys, Plugin.Channels, start, _state.Key!.Next(piece.Length));
                Planes.Interleave(buffers.Inputs, Plugin.Channels, start, piece);
                follower.Delay = host.Playing.Latency;
                _midi.Process(piece);
            }

            Planes.Interleave(buffers.Inputs, Plugin.Channels, start, piece);
            host.IsBypassed = Settings.IsBypassed;
            host.Process(piece);
            Planes.Deinterleave(piece, buffers.Outputs, Plugin.Channels, start);
            if ((start += ProcessorHost.PieceFrames) >= end)
            {
                return;
            }
        }
    }

    /// <summary>Does whatever is too slow for a real-time thread.</summary>
    public void Work()
    {
        lock (_gate)
        {
            _newest.Work();
            if (_host is not null && _builtRevision != Settings.Revision)
            {
                Renew(Learnt());
            }
        }
    }

    public byte[] Save()
    {
        lock (_gate)
        {
            return _state.Save(Learnt());
        }
    }

    /// <param name="stored">What <see cref="Save"/> gave.</param>
    /// <param name="hostSetsPorts">Whether the host restores the controls itself, by their numbers.</param>
    /// <exception cref="FormatException">
    /// The state is damaged, or from a newer release. Nothing has changed.
    /// </exception>
    public void Load(ReadOnlySpan<byte> stored, bool hostSetsPorts = false)
    {
        lock (_gate)
        {
            (string? learnt, _newest) = _state.Load(stored, hostSetsPorts);
            if (_host is not null)
            {
                Renew(learnt);
            }
        }
    }

    /// <summary>Forgets what it has learnt, and its own textures.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            _state.Clear();
            _newest = Nothing;
            if (_host is not null)
            {
                Renew(learnt: null);
            }
        }
    }

    private StreamFormat FormatAt(double sampleRate) => new(
        Math.Clamp((int)Math.Round(sampleRate), StreamFormat.MinHostRate, StreamFormat.MaxHostRate), Plugin.Channels);

    private string? Learnt()
    {
        _newest.Work();
        return InstanceState.LearntSlot(_newest)?.Learnt!()?.ToJson();
    }

    private void Renew(string? learnt)
    {
        ControlledProcessor next = Build(_host!.Format, learnt);
        if (LatencyMustWait is null || next.Latency == _promisedLatency)
        {
            _host.Replace(Adopt(next));
        }
        else
        {
            Spares.Give(next);
            LatencyMustWait();
        }
    }

    private ControlledProcessor Adopt(ControlledProcessor next)
    {
        // Once the last one is heard alone, the audio thread has finished with all before it.
        if (_adopted is [.., var last] && _host?.Playing == last)
        {
            _adopted[..^1].ForEach(Spares.Give);
            _adopted.RemoveRange(0, _adopted.Count - 1);
        }

        // The rest may never have been taken up, or may still be fading, so they are only let go.
        _adopted.RemoveRange(0, Math.Max(0, _adopted.Count - 2));
        _adopted.Add(next);
        (_newest, _promisedLatency) = (next.Inner, next.Latency);
        return next;
    }

    /// <summary>Gives up the processors while nothing plays. One that has learnt stays the newest.</summary>
    private void Retire()
    {
        bool isSpare = _adopted is [.., { Recipe: not null, MayHaveLearnt: false } last] && last.Inner == _newest;
        (_host, _newest) = (null, isSpare ? Nothing : _newest);
        _adopted.ForEach(Spares.Give);
        _adopted.Clear();
    }

    private ControlledProcessor Build(StreamFormat format, string? learnt)
    {
        _builtRevision = Settings.Revision;
        return _state.Build(format, learnt);
    }
}
