using System.Collections.Immutable;
using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio;

/// <summary>A stage, under a number that stays with it as the chain is edited.</summary>
internal sealed record Stage(int Id, StageSetup Setup);

/// <summary>
/// The chain that is being edited. A live setting goes straight to the processors that are playing; any other edit
/// makes them stale. One thread at a time may use it.
/// </summary>
internal sealed class ChainEditor
{
    private const string LearntName = "learnt from the input", Freeze = "freeze";

    private Processor[]? _running;
    private string?[] _learntAtMount = [];
    private int _lastId;

    public ImmutableList<Stage> Stages { get; private set; } = [];

    public History<ImmutableList<Stage>> History { get; } = new();

    /// <summary>Whether the stages need new processors.</summary>
    public bool IsStale => _running is null;

    public StageSetup this[int id] => Stages[PlaceOf(id)].Setup;

    /// <summary>Builds the stages. Live settings go to these from now on.</summary>
    public Processor[] Mount()
    {
        Gather();
        Stages = Stages.ConvertAll(stage => stage with { Setup = Thawed(stage.Setup) });
        _running = [.. Stages.Select(stage => stage.Setup.Build())];
        _learntAtMount = [.. _running.Select(stage => LearntSlot(stage.Slots)?.Learnt!()?.ToJson())];
        return _running;
    }

    /// <summary>Brings what the running stages have learnt into their set-ups, as a step to undo.</summary>
    public void Gather()
    {
        for (int place = 0; _running is not null && place < Stages.Count; place++)
        {
            if (LearntSlot(_running[place].Slots) is { } slot
                && slot.Learnt!()?.ToJson() is var text && text != _learntAtMount[place])
            {
                _learntAtMount[place] = text;
                History.Remember(Stages);
                LoadedModel? learnt = text is null ? null : LoadedModel.Read(slot.Kind, LearntName, text);
                Stages = Put(place, Stages[place].Setup.With(slot.Id, learnt));
            }
        }
    }

    public void Add(IEnumerable<StageSetup> stages) => Edit(() => Stages.AddRange(Number(stages)));

    public void Replace(IEnumerable<StageSetup> stages) => Edit(() => [.. Number(stages)]);

    public void Remove(int id) => Edit(() => Stages.RemoveAt(PlaceOf(id)));

    public void Move(int id, int place) => Edit(() =>
        Stages.RemoveAt(PlaceOf(id)).Insert(Math.Clamp(place, 0, Stages.Count - 1), Stages[PlaceOf(id)]));

    public void Change(int id, Func<StageSetup, StageSetup> change) => Edit(() => Put(PlaceOf(id), change(this[id])));

    /// <summary>For a change that is not heard, so the sound need not start again.</summary>
    public void ChangeQuietly(int id, Func<StageSetup, StageSetup> change)
    {
        Processor[]? playing = _running;
        Change(id, change);
        _running = playing;
    }

    /// <summary>Applies settings written as in a chain, all of them or none, as part of any gesture.</summary>
    /// <exception cref="FormatException">The message names the parameter and what it takes.</exception>
    public void Set(int id, string settings, string? gesture = null)
    {
        Processor trial = this[id].Configured();
        Parameter[] set =
        [
            .. ChainText.Configure(trial, ChainText.Words(settings), trial.Id),
            .. trial.Parameters.Where(each => each.WhenUnset is not null),
        ];
        if (_running is null
            && set.FirstOrDefault(each => Listens(each) && each.IsOn) is { } listener)
        {
            throw new PadException($"{listener.Name} needs sound to listen to; press Play first");
        }

        Processor present = this[id].Configured();
        if (set.Any(each => !each.IsButton && !Listens(each) && each.Value != present[each.Id].Value))
        {
            Gather();
            History.Remember(Stages, gesture);
        }

        foreach (Parameter parameter in set)
        {
            if (parameter.IsLive)
            {
                _running?[PlaceOf(id)][parameter.Id].Value = parameter.Value;
            }

            if (!parameter.IsLive || parameter.IsSwitch)
            {
                Gather();
            }

            if (!parameter.IsButton && this[id] is var setup)
            {
                Stages = Put(PlaceOf(id), setup with { Values = setup.Values.SetItem(parameter.Id, parameter.Value) });
            }
        }

        _running = set.All(parameter => parameter.IsLive) ? _running : null;
    }

    /// <summary>A stage's values as they sound, buttons included.</summary>
    public IReadOnlyDictionary<string, double> ValuesOf(Stage stage) => _running is null
        ? stage.Setup.Values
        : _running[PlaceOf(stage.Id)].Parameters.ToDictionary(each => each.Id, each => each.Value);

    /// <summary>Lets go of the processors, once they have stopped.</summary>
    public void Unmount()
    {
        Gather();
        _running = null;
    }

    public void Undo() => Travel(History.Undo);

    public void Redo() => Travel(History.Redo);

    /// <summary>Such a switch acts on the sound of the moment, so it is no edit, and undo leaves it alone.</summary>
    private static bool Listens(Parameter parameter) => parameter.Id is "learn" or Freeze;

    private static ModelSlot? LearntSlot(IEnumerable<ModelSlot> slots) =>
        slots.FirstOrDefault(slot => slot.Learnt is not null);

    /// <summary>A freeze that has nothing stored would hold the silence before the start.</summary>
    private static StageSetup Thawed(StageSetup stage) =>
        stage.Values.ContainsKey(Freeze) && !stage.Models.ContainsKey(LearntSlot(stage.Slots)!.Id)
            ? stage with { Values = stage.Values.SetItem(Freeze, 0) }
            : stage;

    private void Travel(Func<ImmutableList<Stage>, ImmutableList<Stage>?> step)
    {
        Gather();
        if (step(Stages)?.ConvertAll(StillListening) is not { } next)
        {
            return;
        }

        // Where only live settings differ, the sound goes on.
        bool isSameChain = next.Select(Frame).SequenceEqual(Stages.Select(Frame));
        foreach ((Stage stage, Processor running) in next.Zip(isSameChain ? _running ?? [] : []))
        {
            foreach (Parameter wanted in stage.Setup.Configured().Parameters.Where(
                each => !each.IsButton && each.Value != running[each.Id].Value))
            {
                isSameChain &= wanted.IsLive;
                running[wanted.Id].Value = wanted.IsLive ? wanted.Value : running[wanted.Id].Value;
            }
        }

        (Stages, _running) = (next, isSameChain ? _running : null);

        static (int, object) Frame(Stage stage) => (stage.Id, stage.Setup.Models);
    }

    private Stage StillListening(Stage old)
    {
        StageSetup? now = Stages.Find(stage => stage.Id == old.Id)?.Setup;
        IEnumerable<KeyValuePair<string, double>> switches = now?.Configured().Parameters.Where(Listens)
            .Select(each => KeyValuePair.Create(each.Id, each.Value)) ?? [];
        return old with { Setup = old.Setup with { Values = old.Setup.Values.SetItems(switches) } };
    }

    private void Edit(Func<ImmutableList<Stage>> edit)
    {
        Gather();
        ImmutableList<Stage> edited = edit();
        if (edited.Count > ChainText.MaxStages)
        {
            throw new PadException($"a chain has at most {ChainText.MaxStages} stages");
        }

        if (edited.Find(stage => !Catalogue.Create(stage.Setup.Processor).IsRealTime) is { } bursty)
        {
            throw new PadException($"{bursty.Setup.Processor} cannot play in real time; `pad run` takes it");
        }

        History.Remember(Stages);
        (Stages, _running) = (edited, null);
    }

    private IEnumerable<Stage> Number(IEnumerable<StageSetup> stages) =>
        stages.Select(each => new Stage(++_lastId, each));

    private ImmutableList<Stage> Put(int place, StageSetup setup) =>
        Stages.SetItem(place, Stages[place] with { Setup = setup });

    private int PlaceOf(int id) => Stages.FindIndex(stage => stage.Id == id) is >= 0 and int place
        ? place
        : throw new PadException("that stage is no longer in the chain");
}
