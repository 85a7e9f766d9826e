using PadRealtime.Engine;
using PadRealtime.Hosting;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// One plugin in a host: the adapter that every format drives. Live controls reach the processor at once. For any other
/// change a new processor is built away from the audio thread, with what the old one had learnt, and is faded in.
/// </summary>
internal sealed unsafe class Instance
{
    /// <summary>Held by every thread but a real-time one.</summary>
    private readonly Lock _gate = new();

    private readonly InstanceState _state;
    private readonly float[] _piece;
    private volatile ProcessorHost? _host;
    private ControlledProcessor? _midi;
    private volatile Processor _newest;
    private volatile int _builtRevision, _promisedLatency;
    private bool _isWaiting;

    public Instance(Plugin plugin, TextureFolder folder)
    {
        (Plugin, _state, _newest) = (plugin, new InstanceState(plugin, folder), plugin.Create());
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
    /// <see cref="Activate"/> or <see cref="ChangeLatency"/>, and this is called, on any thread.
    /// </summary>
    public Action? LatencyMustWait { get; init; }

    public bool IsActive => _host is not null;

    /// <summary>The delay of what is being heard, in frames.</summary>
    public int Latency => _host?.Playing.Latency ?? 0;

    /// <summary>The frames of sound that may follow the input, or <see cref="Processor.Endless"/>.</summary>
    public int Tail => (int)Math.Min(Processor.Endless, (long)Latency + (_host?.Playing.Tail ?? Processor.Endless));

    public bool HasWork => _host is not null
        && (_builtRevision != Settings.Revision || _newest.HasWork);

    public Control? Find(uint number) => Array.Find(Shown, control => control.Number == number);

    public double ValueOf(Control control) =>
        control.IsMeter ? Meter(Array.IndexOf(Plugin.Meters, control)) : Settings[Settings.IndexOf(control.Number)];

    public double Meter(int index) => (_host?.Playing as ControlledProcessor)?.Inner.Meters[index].Value ?? 0;

    /// <summary>Starts a new stream, and keeps what has been learnt.</summary>
    public void Activate(double sampleRate)
    {
        lock (_gate)
        {
            if (Plugin.IsKeyed)
            {
                // The same follower, so that it can end its notes.
                _midi ??= new ControlledProcessor(new MidiFollower(), Settings);
                _midi.Prepare(FormatAt(sampleRate), upstreamLatency: 0);
            }

            _host = new ProcessorHost(Adopt(Build(FormatAt(sampleRate), Learnt())));
        }

        Worker.Watch(this);
        Collector.Tidy();
    }

    public void Deactivate()
    {
        Worker.Forget(this);
        lock (_gate)
        {
            _host = null;
        }
    }

    /// <summary>The delay once any fade is over; or, when inactive, the one that activation would give.</summary>
    public int LatencyAt(double sampleRate) => IsActive ? _promisedLatency : _state.LatencyAt(FormatAt(sampleRate));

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

    /// <summary>Makes every change that is due, whatever it does to the latency.</summary>
    public void ChangeLatency()
    {
        lock (_gate)
        {
            if (_host is not null && (_isWaiting || _builtRevision != Settings.Revision))
            {
                _host.Replace(Adopt(Build(_host.Format, Learnt())));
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

        Collector.Tidy();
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
            _isWaiting = true;
            LatencyMustWait();
        }
    }

    private ControlledProcessor Adopt(ControlledProcessor next)
    {
        (_newest, _promisedLatency, _isWaiting) = (next.Inner, next.Latency, false);
        return next;
    }

    private ControlledProcessor Build(StreamFormat format, string? learnt)
    {
        _builtRevision = Settings.Revision;
        return _state.Build(format, learnt);
    }
}
