using PadRealtime.Plugins.Adapter;
using static PadRealtime.Plugins.Clap.ClapAbi;

namespace PadRealtime.Plugins.Clap;

/// <summary>An instance in a CLAP host: its events, its state, and what it must tell the host.</summary>
internal sealed unsafe class ClapInstance
{
    private const int MeterReadingsPerSecond = 15;

    private readonly Host* _host;
    private readonly double[] _shownMeters;
    private int _framesToMeters;
    private double _sampleRate = 48_000;
    private int? _toldLatency;

    public ClapInstance(Plugin plugin, Host* host)
    {
        _host = host;
        _shownMeters = new double[plugin.Meters.Length];
        Instance = new Instance(plugin, new TextureFolder(TextureFolder.UserFolder))
        {
            LatencyMustWait = () => _host->RequestRestart(_host),
        };
    }

    public Instance Instance { get; }

    /// <summary>Older hosts ask before they activate.</summary>
    public int Latency => (_toldLatency = Instance.LatencyAt(_sampleRate)).Value;

    public void Activate(double sampleRate)
    {
        Instance.Activate(_sampleRate = sampleRate);
        if (_toldLatency != Latency && Extension("clap.latency"u8) is var latency and not null)
        {
            ((HostLatency*)latency)->Changed(_host);
        }
    }

    /// <summary>Audio thread. The block is cut at each change of a parameter.</summary>
    public void Process(ProcessData* data)
    {
        var buffers = new Buffers(
            ChannelsOf(data->Inputs, data->InputCount, 0),
            ChannelsOf(data->Outputs, data->OutputCount, 0),
            ChannelsOf(data->Inputs, data->InputCount, 1));
        int done = 0, frames = (int)data->Frames;
        for (uint n = 0, count = CountOf(data->InEvents); n < count; n++)
        {
            ParamValueEvent* change = data->InEvents->Get(data->InEvents, n);
            if (IndexOf(change) is var index and >= 0)
            {
                int time = (int)Math.Clamp(change->Time, done, frames);
                if (time > done)
                {
                    Instance.Process(buffers, done, time - done);
                }

                (done, Instance.Settings[index]) = (time, change->Value);
            }
        }

        Instance.Process(buffers, done, frames - done);
        SendMidi(data->OutEvents);
        if (buffers.Outputs != null && frames > 0)
        {
            data->Outputs->ConstantMask = 0;
            WatchMeters(frames);
        }
    }

    public void Flush(InputEvents* events)
    {
        for (uint n = 0, count = CountOf(events); n < count; n++)
        {
            ParamValueEvent* change = events->Get(events, n);
            if (IndexOf(change) is var index and >= 0)
            {
                Instance.Settings[index] = change->Value;
            }
        }
    }

    public bool Save(ByteStream* stream) => StateFrame.TransferAll(Over(stream), Instance.Save());

    public void Load(ByteStream* stream)
    {
        Instance.Load(StateFrame.Read(Over(stream)));
        ShowValues();
    }

    /// <summary>Main thread.</summary>
    public void ShowValues()
    {
        if (Extension("clap.params"u8) is var parameters and not null)
        {
            ((HostParams*)parameters)->Rescan(_host, RescanValues);
        }
    }

    private static StateFrame.Transfer Over(ByteStream* stream) => bytes =>
    {
        fixed (byte* start = bytes)
        {
            return stream->Transfer(stream, start, (ulong)bytes.Length);
        }
    };

    private static uint CountOf(InputEvents* events) => events == null ? 0 : events->Size(events);

    private float** ChannelsOf(AudioBuffer* ports, uint count, int port) =>
        count > port && ports != null && ports[port].Channels >= Instance.Plugin.Channels ? ports[port].Data32 : null;

    private void SendMidi(OutputEvents* events)
    {
        foreach ((int frame, (_, byte status, byte number, byte value)) in Instance.TakeMidi())
        {
            var sent = new MidiBytesEvent { Size = (uint)sizeof(MidiBytesEvent), Time = (uint)frame, Type = MidiType };
            (sent.Status, sent.Number, sent.Value) = (status, number, value);
            _ = events != null && events->TryPush(events, &sent) != 0;
        }
    }

    private int IndexOf(ParamValueEvent* change) =>
        change != null && change->Space == CoreEventSpace && change->Type == ParamValueType
            ? Instance.Settings.IndexOf(change->Id)
            : -1;

    /// <summary>An event would mark the project as changed, so the host is asked to read the meters again.</summary>
    private void WatchMeters(int frames)
    {
        if ((_framesToMeters -= frames) > 0)
        {
            return;
        }

        _framesToMeters = (int)(_sampleRate / MeterReadingsPerSecond);
        bool hasMoved = false;
        for (int index = 0; index < _shownMeters.Length; index++)
        {
            double shown = Math.Round(Instance.Meter(index), 3);
            (hasMoved, _shownMeters[index]) = (hasMoved || shown != _shownMeters[index], shown);
        }

        if (hasMoved && !Instance.IsOffline)
        {
            _host->RequestCallback(_host);
        }
    }

    private void* Extension(ReadOnlySpan<byte> id)
    {
        fixed (byte* text = id)
        {
            return _host->GetExtension(_host, text);
        }
    }
}
