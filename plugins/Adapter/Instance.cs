using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// One plugin in a host: the adapter that every format drives. Live controls reach the processor at once. For any other
/// change a new processor is built away from the audio thread, with what the old one had learnt, and is faded in.
/// </summary>
internal sealed unsafe class Instance
{
    /// <summary>Held by every thread but a real-time one.</summary>
    private readonly Lock _gate = new();

    private readonly Blueprint _blueprint;
    private volatile Player? _player;
    private volatile Processor _newest;
    private volatile int _builtRevision, _promisedLatency;
    private bool _isWaiting;

    public Instance(Plugin plugin, TextureShelf shelf)
    {
        (Plugin, _blueprint, _newest) = (plugin, new Blueprint(plugin, shelf), plugin.Create());
        Shown = [.. Settings.Controls, .. plugin.Meters];
    }

    public Plugin Plugin { get; }

    public Settings Settings => _blueprint.Settings;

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

    public bool IsActive => _player is not null;

    /// <summary>The delay of what is being heard, in frames.</summary>
    public int Latency => _player?.Playing.Processor.Latency ?? 0;

    public bool HasWork => _player is not null
        && (_builtRevision != Settings.Revision || _newest is ILearner { HasWork: true });

    public Control? Find(uint number) => Array.Find(Shown, control => control.Number == number);

    public double ValueOf(Control control) =>
        control.IsMeter ? Meter(Array.IndexOf(Plugin.Meters, control)) : Settings[Settings.IndexOf(control.Number)];

    public double Meter(int index) => _player?.Playing.Processor.Meters[index].Value ?? 0;

    /// <summary>Starts a new stream, and keeps what has been learnt.</summary>
    public void Activate(double sampleRate)
    {
        lock (_gate)
        {
            _player = new Player(Build(FormatAt(sampleRate), Learnt()));
            Adopt(_player.Playing);
        }

        Worker.Watch(this);
        Collector.Tidy();
    }

    public void Deactivate()
    {
        Worker.Forget(this);
        lock (_gate)
        {
            _player = null;
        }
    }

    /// <summary>The delay once any fade is over; or, when inactive, the one that activation would give.</summary>
    public int LatencyAt(double sampleRate) => IsActive ? _promisedLatency : _blueprint.LatencyAt(FormatAt(sampleRate));

    /// <summary>Audio thread. Forgets the sound so far, after a jump in time.</summary>
    public void Reset()
    {
        if (IsOffline && _player is { Playing.HasPlayed: true } used)
        {
            Work();
            if (!_isWaiting)
            {
                Activate(used.Format.SampleRate);
            }
        }

        _player?.Flush();
    }

    /// <summary>Audio thread. Renders part of a block; with no frames, it only takes up changes.</summary>
    public void Process(float** inputs, float** outputs, int start, int frames)
    {
        if (!IsOffline)
        {
            _player?.Process(inputs, outputs, start, frames);
            return;
        }

        int end = start + frames;
        do
        {
            Work();
            _player?.Process(inputs, outputs, start, Math.Min(end - start, Rendition.MostFrames));
        }
        while ((start += Rendition.MostFrames) < end);
    }

    /// <summary>Does whatever is too slow for a real-time thread.</summary>
    public void Work()
    {
        lock (_gate)
        {
            (_newest as ILearner)?.Work();
            if (_player is not null && _builtRevision != Settings.Revision)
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
            if (_player is not null && (_isWaiting || _builtRevision != Settings.Revision))
            {
                _player.Offer(Adopt(Build(_player.Format, Learnt())));
            }
        }
    }

    public byte[] Save()
    {
        lock (_gate)
        {
            return _blueprint.Save(Learnt());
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
            (string? learnt, _newest) = _blueprint.Load(stored, hostSetsPorts);
            if (_player is not null)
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
        (_newest as ILearner)?.Work();
        return (_newest as ILearner)?.Save();
    }

    private void Renew(string? learnt)
    {
        Rendition next = Build(_player!.Format, learnt);
        if (LatencyMustWait is null || next.Processor.Latency == _promisedLatency)
        {
            _player.Offer(Adopt(next));
        }
        else
        {
            _isWaiting = true;
            LatencyMustWait();
        }
    }

    private Rendition Adopt(Rendition next)
    {
        (_newest, _promisedLatency, _isWaiting) = (next.Processor, next.Processor.Latency, false);
        return next;
    }

    private Rendition Build(StreamFormat format, string? learnt)
    {
        _builtRevision = Settings.Revision;
        return _blueprint.Build(format, learnt);
    }
}
