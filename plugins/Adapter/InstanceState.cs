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
        for (int tries = 1; ; tries++)
        {
            int revision = Settings.Revision;
            object?[] models = [.. _textures.Select((choice, index) => choice.ModelAt(Settings[index]))];
            IEnumerable<object> values = Settings.Controls.Index().Where(each => !each.Item.Declaration.IsLive)
                .Select(each => (object)Settings[each.Index]);
            Recipe? recipe = learnt is null && tries == 1 ? new(_plugin, format, [.. models, .. values]) : null;
            Processor processor = (recipe is null ? null : Spares.Take(recipe)) ?? Filled(Taught(learnt), models);
            processor.SideChain?.Read = Key?.NewReader();
            var controlled = new ControlledProcessor(processor, Settings) { Recipe = recipe };
            controlled.Prepare(format, upstreamLatency: 0);

            // If a control moved meanwhile, the recipe may be untrue, so the second try has none.
            if (recipe is null || revision == Settings.Revision)
            {
                return controlled;
            }
        }
    }

    /// <summary>The delay of what <see cref="Build"/> would give.</summary>
    public int LatencyAt(StreamFormat format)
    {
        ControlledProcessor trial = Build(format, learnt: null);
        Spares.Give(trial);
        return trial.Latency;
    }

    /// <summary>Forgets its own textures.</summary>
    public void Clear() => Array.ForEach(_textures, choice => choice.Forget());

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

    private Processor Filled(Processor processor, object?[] models)
    {
        for (int index = 0; index < models.Length; index++)
        {
            if (models[index] is { } model)
            {
                processor.Slots.First(slot => slot.Id == Settings.Controls[index].Slot).Fill(model);
            }
        }

        return processor;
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
