using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// What an instance's processors are built from, and what a host stores: its settings and its textures. One thread at a
/// time may use it, though any may use the <see cref="Settings"/>.
/// </summary>
internal sealed class Blueprint
{
    private readonly Plugin _plugin;
    private readonly TextureChoice[] _textures;

    public Blueprint(Plugin plugin, TextureShelf shelf)
    {
        (_plugin, Settings) = (plugin, new Settings(plugin.Controls(shelf)));
        _textures = [.. Settings.Controls.Take(plugin.Slots.Length).Select(list => new TextureChoice(list, shelf))];
    }

    public Settings Settings { get; }

    /// <summary>A prepared processor, with the present settings and what another had learnt.</summary>
    public Rendition Build(StreamFormat format, string? learnt)
    {
        Processor processor = Configure(Taught(learnt));
        for (int index = 0; index < _textures.Length; index++)
        {
            _plugin.Slots[index].Assign(processor, _textures[index].ModelAt(Settings[index]));
        }

        return new Rendition(processor, Settings, format);
    }

    /// <summary>The delay of what <see cref="Build"/> would give. It reads only the settings.</summary>
    public int LatencyAt(StreamFormat format)
    {
        Processor processor = Configure(_plugin.Create());
        processor.Prepare(format, upstreamLatency: 0);
        return processor.Latency;
    }

    public byte[] Save(string? learnt)
    {
        OwnTexture?[] textures = [.. _textures.Select((choice, index) => choice.OwnAt(Settings[index]))];
        double[] values = [.. Settings.Controls.Select((_, index) => Settings[index])];
        return StateFrame.Wrap(StateJson.Write(_plugin, Settings.Controls, new State(values, textures, learnt)));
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

    private Processor Configure(Processor processor)
    {
        for (int index = _textures.Length; index < Settings.Controls.Length; index++)
        {
            Settings.ParameterFor(Settings.Controls[index], processor)?.Mirror(Settings[index]);
        }

        return processor;
    }

    private Processor Taught(string? learnt)
    {
        Processor processor = _plugin.Create();
        if (learnt is not null)
        {
            (processor as ILearner)?.Restore(learnt);
        }

        return processor;
    }
}
