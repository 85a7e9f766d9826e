using PadRealtime.Plugins.Interop;

namespace PadRealtime.Plugins.Adapter;

/// <summary>An instance whose host connects a pointer to each port, as LADSPA and LV2 hosts do.</summary>
internal unsafe class PortedInstance
{
    private readonly Port[] _ports;
    private readonly double _sampleRate;
    private readonly float*[] _connected, _inputs, _outputs, _keys;

    /// <summary>What each control port last held; NaN until it has been read.</summary>
    private readonly float[] _seen;

    /// <summary>The places of the ports that are not audio.</summary>
    private readonly int[] _readings, _controls;

    private nuint _activator = NativeThread.Current;
    private bool _isFresh = true;

    public PortedInstance(Instance instance, Port[] ports, double sampleRate)
    {
        (Instance, _ports, _sampleRate) = (instance, ports, sampleRate);
        _connected = new float*[ports.Length];
        _inputs = new float*[instance.Plugin.Channels];
        _outputs = new float*[instance.Plugin.Channels];
        _keys = new float*[instance.Plugin.Channels];
        _seen = new float[ports.Length];
        _readings =
            [.. Enumerable.Range(0, ports.Length).Where(i => ports[i].Role is PortRole.Latency or PortRole.Meter)];
        _controls = [.. Enumerable.Range(0, ports.Length).Where(i => ports[i] is { IsAudio: false, IsOutput: false })];
        ForgetPorts();

        // Some hosts run a plugin that they have not activated.
        instance.Activate(sampleRate);
    }

    public Instance Instance { get; }

    /// <summary>Audio thread.</summary>
    public void Connect(nuint index, float* data)
    {
        if (index < (nuint)_ports.Length)
        {
            Port port = _ports[index];
            float*[] pointers = port.Role switch
            {
                PortRole.AudioIn => _inputs,
                PortRole.AudioOut => _outputs,
                PortRole.SideChain => _keys,
                _ => _connected,
            };
            pointers[port.IsAudio ? port.Index : (int)index] = data;
        }
    }

    /// <summary>It reads no port, since a pointer need be good only while the plugin runs.</summary>
    public void Activate()
    {
        _activator = NativeThread.Current;
        if (!_isFresh)
        {
            Instance.Activate(_sampleRate);
            _isFresh = true;
        }
    }

    /// <summary>Audio thread.</summary>
    public void Run(nuint frames)
    {
        if (ReadControls() && _isFresh && NativeThread.Current == _activator)
        {
            // A host that renders a file would outrun a worker. The thread that activates is not a real-time one, so
            // it may build another processor.
            Instance.Activate(_sampleRate);
        }

        _isFresh &= frames == 0;
        fixed (float** inputs = _inputs, outputs = _outputs, keys = _keys)
        {
            Instance.Process(new Buffers(inputs, outputs, keys), 0, checked((int)frames));
        }

        SendMidi(Instance.TakeMidi(), _ports[^1].Role == PortRole.MidiOut ? _connected[^1] : null);
        foreach (int index in _readings)
        {
            if (_connected[index] != null)
            {
                *_connected[index] = _ports[index].Role == PortRole.Latency
                    ? Instance.Latency
                    : (float)Instance.Meter(_ports[index].Index);
            }
        }
    }

    /// <summary>Audio thread. Fills the port of events, which is null where there is none.</summary>
    protected virtual void SendMidi(ReadOnlySpan<MidiEvent> events, void* port)
    {
    }

    /// <summary>Makes every control be read again, after something else has changed the settings.</summary>
    protected void ForgetPorts() => _seen.AsSpan().Fill(float.NaN);

    /// <summary>Returns whether any setting changed.</summary>
    private bool ReadControls()
    {
        bool hasChanged = false;
        foreach (int index in _controls)
        {
            if (_connected[index] == null || *_connected[index] == _seen[index])
            {
                continue;
            }

            (Port port, float value) = (_ports[index], _seen[index] = *_connected[index]);
            if (port.Role == PortRole.FreeWheeling)
            {
                Instance.IsOffline = value > 0;
                continue;
            }

            // In both formats a switch is on at any value above zero.
            double before = Instance.Settings[port.Index];
            Instance.Settings[port.Index] =
                port.Role == PortRole.Enabled ? (value > 0 ? 0 : 1)
                : port.Control.Declaration.IsSwitch ? (value > 0 ? 1 : 0)
                : value;
            hasChanged |= Instance.Settings[port.Index] != before;
        }

        return hasChanged;
    }
}
