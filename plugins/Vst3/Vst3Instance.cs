using PadRealtime.Plugins.Adapter;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>An instance in a VST3 host: its knobs, its state, and what it must tell the host.</summary>
internal sealed unsafe class Vst3Instance
{
    /// <summary>
    /// Where the host shows each knob. During playback it moves these late, so they must not move the sound: that is
    /// done by the changes that come with each block.
    /// </summary>
    private readonly Dictionary<uint, double> _positions = [];

    private readonly Vst3Automation _automation;
    private readonly uint _latencyId = LatencyMeter.Number;
    private ComponentHandler** _handler;
    private double _sampleRate = 48_000;
    private int? _toldLatency;
    private int _meteredLatency = -1;
    private volatile bool _isProcessing;

    public Vst3Instance(Plugin plugin)
    {
        Instance = new Instance(plugin, new TextureFolder(TextureFolder.UserFolder));
        (Shown, _automation) = ([.. Instance.Shown, LatencyMeter], new Vst3Automation(Instance));
        ShowSettings();
    }

    /// <summary>
    /// Only the host's main thread may tell it of a new latency, and a plugin has no way to call that thread. So the
    /// audio thread moves this meter, and the host brings it there.
    /// </summary>
    public static Control LatencyMeter { get; } = new(new("latency", "Latency", "ms", 0, 1000, 0)) { IsMeter = true };

    public Instance Instance { get; }

    public Control[] Shown { get; }

    public int Latency => (_toldLatency = Instance.LatencyAt(_sampleRate)).Value;

    public void Setup(ProcessSetup setup)
    {
        bool isNewRate = setup.SampleRate != _sampleRate;
        (_sampleRate, Instance.IsOffline) = (setup.SampleRate, setup.Mode == Offline);
        if (isNewRate && Instance.IsActive)
        {
            Instance.Activate(_sampleRate);
        }
    }

    public void SetActive(bool isActive)
    {
        _isProcessing = false;
        if (isActive)
        {
            Instance.Activate(_sampleRate);
        }
        else
        {
            Instance.Deactivate();
        }
    }

    /// <summary>Audio thread.</summary>
    public void SetProcessing(bool isProcessing)
    {
        _isProcessing = isProcessing;
        if (isProcessing)
        {
            Instance.Reset();
        }
    }

    /// <summary>Audio thread.</summary>
    public void Process(ProcessData* data)
    {
        _isProcessing |= data->Frames > 0;
        _automation.Process(data);
        if (Instance.PromisedLatency is var latency && latency != _meteredLatency
            && Vst3Outputs.Send(data->OutChanges, _latencyId, 0, Math.Min(1, latency / _sampleRate)))
        {
            _meteredLatency = latency;
        }
    }

    public Control? Find(uint id) => Array.Find(Shown, control => control.Number == id);

    public double PositionOf(uint id) => _positions.GetValueOrDefault(id);

    /// <summary>Returns whether there is such a knob.</summary>
    public bool Turn(uint id, double position)
    {
        if (Find(id) is not { } control || double.IsNaN(position))
        {
            return false;
        }

        _positions[id] = Math.Clamp(position, 0, 1);
        if (!control.IsMeter && (!control.Declaration.IsLive || !_isProcessing))
        {
            Instance.Settings[Instance.Settings.IndexOf(id)] = control.FromPosition(position);
        }

        Tell(Instance.IsActive ? LatencyNews() : 0);
        return true;
    }

    public bool Save(ByteStream** stream) => StateFrame.TransferAll(Over(stream, (*stream)->Write), Instance.Save());

    public void Load(ByteStream** stream)
    {
        Instance.Load(StateFrame.Read(Over(stream, (*stream)->Read)));
        ShowSettings();
        Tell(ValuesChanged | LatencyNews());
    }

    public void SetHandler(ComponentHandler** handler)
    {
        if (handler != null)
        {
            (*handler)->Unknown.AddRef(handler);
        }

        if (_handler != null)
        {
            (*_handler)->Unknown.Release(_handler);
        }

        _handler = handler;
    }

    public void Close()
    {
        Instance.Deactivate();
        SetHandler(null);
    }

    private static StateFrame.Transfer Over(
        ByteStream** stream, delegate* unmanaged<ByteStream**, byte*, int, int*, int> move) => bytes =>
    {
        fixed (byte* start = bytes)
        {
            // Some hosts report failure for a short read that is not the last.
            int moved = 0;
            move(stream, start, bytes.Length, &moved);
            return moved;
        }
    };

    private void ShowSettings()
    {
        foreach (Control control in Instance.Shown)
        {
            _positions[control.Number] = control.ToPosition(Instance.ValueOf(control));
        }
    }

    /// <summary>A host that has not yet asked needs no news.</summary>
    private int LatencyNews() => _toldLatency is { } told && told != Latency ? LatencyChanged : 0;

    private void Tell(int changes)
    {
        if (changes != 0 && _handler != null)
        {
            (*_handler)->Restart(_handler, changes);
        }
    }
}
