using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// What an instance's processors are built from, and what a host stores: its settings and its textures. One thread at a
/// time may use it, though any may use the <see cref="Settings"/>.
/// </summary>
internal sealed class InstanceState
{
    private readonly Plugin _plugin;
    private readonly TextureChoice[] _textures;

    public InstanceState(Plugin plugin, TextureFolder folder)
    {
        (_plugin, Settings) = (plugin, new Settings(plugin.Controls(folder)));
        Key = plugin.IsKeyed ? new KeyPiece(plugin.Channels) : null;
        _textures = [.. Settings.Controls.Where(list => list.Slot is not null)
            .Select(list => new TextureChoice(list, folder))];
    }

    public Settings Settings { get; }

    /// <summary>Null for a plugin without a side chain.</summary>
    public KeyPiece? Key { get; }

    /// <summary>The slot that a processor fills as it runs, if it has one.</summary>
    public static ModelSlot? LearntSlot(Processor processor) =>
        processor.Slots.FirstOrDefault(slot => slot.Learnt is not null);

    /// <summary>A prepared processor, with the present settings and what another had learnt.</summary>
    public ControlledProcessor Build(StreamFormat format, string? learnt)
    {
        Processor processor = Taught(learnt);
        processor.SideChain?.Read = Key?.NewReader();
        for (int index = 0; index < _textures.Length; index++)
        {
            if (_textures[index].ModelAt(Settings[index]) is { } model)
            {
                processor.Slots.First(slot => slot.Id == Settings.Controls[index].Slot).Fill(model);
            }
        }

        return Prepared(processor, format);
    }

    /// <summary>The delay of what <see cref="Build"/> would give. It reads only the settings.</summary>
    public int LatencyAt(StreamFormat format) => Prepared(_plugin.Create(), format).Latency;

    public byte[] Save(string? learnt)
    {
        OwnTexture?[] textures = [.. _textures.Select((choice, index) => choice.OwnAt(Settings[index]))];
        double[] values = [.. Settings.Controls.Select((_, index) => Settings[index])];
        return StateFrame.Wrap(StateJson.Write(_plugin.Kind, Settings.Controls, new State(values, textures, learnt)));
    }

    /// <summary>Takes stored state. Returns what had been learnt, and a processor that knows it.</summary>
    /// <inheritdoc cref="Instance.Load"/>
    public (string? Learnt, Processor Taught) Load(ReadOnlySpan<byte> stored, bool hostSetsPorts)
    {
        State state = StateJson.Read(_plugin, Settings.Controls, StateFrame.Unwrap(stored));
        Processor taught = Taught(state.Learnt);
        for (int index = 0; index < _textures.Length; index++)
        {
            _textures[index].Forget();
            if (state.Textures[index] is { } own)
            {
                state.Values[index] = _textures[index].Restore(own, hostSetsPorts);
            }
        }

        for (int index = 0; index < state.Values.Length; index++)
        {
            Settings[index] = state.Values[index];
        }

        return (state.Learnt, taught);
    }

    private ControlledProcessor Prepared(Processor processor, StreamFormat format)
    {
        var controlled = new ControlledProcessor(processor, Settings);
        controlled.Prepare(format, upstreamLatency: 0);
        return controlled;
    }

    private Processor Taught(string? learnt)
    {
        Processor processor = _plugin.Create();
        if (learnt is not null && LearntSlot(processor) is { } slot)
        {
            slot.Fill(slot.Kind.Parse(learnt));
        }

        return processor;
    }
}
