using System.Collections.Immutable;
using PadRealtime.Engine;

namespace PadRealtime.Chains.Setups;

/// <summary>All that is needed to make one stage of a chain again.</summary>
/// <param name="Processor">The processor's id.</param>
/// <param name="Values">Every setting, by its parameter's id.</param>
/// <param name="Models">What is in the slots that are filled, by their ids.</param>
public sealed record StageSetup(
    string Processor, ImmutableDictionary<string, double> Values, ImmutableDictionary<string, LoadedModel> Models)
{
    /// <summary>The processor's declarations.</summary>
    public IReadOnlyList<ModelSlot> Slots { get; } = Catalogue.Create(Processor).Slots;

    /// <summary>A processor's present settings, with every slot empty.</summary>
    public static StageSetup Of(Processor processor) => new(
        processor.Id,
        processor.Parameters.Where(each => !each.IsButton).ToImmutableDictionary(each => each.Id, each => each.Value),
        ImmutableDictionary<string, LoadedModel>.Empty);

    /// <exception cref="FormatException">The stage has no such slot.</exception>
    public ModelSlot Slot(string id) => Slots.FirstOrDefault(slot => slot.Id == id) ?? throw new FormatException(
        $"{Processor} has no model '{id}'; it has "
        + string.Join(", ", Slots.Select(slot => slot.Id).DefaultIfEmpty("none")));

    /// <summary>The same stage with a slot filled, or emptied for null.</summary>
    public StageSetup With(string slot, LoadedModel? loaded) =>
        this with { Models = loaded is null ? Models.Remove(slot) : Models.SetItem(slot, loaded) };

    /// <summary>The same stage with a document in a slot.</summary>
    /// <exception cref="FormatException">There is no such slot, or the document does not fit it.</exception>
    public StageSetup With(string slot, string name, string text) =>
        With(slot, LoadedModel.Read(Slot(slot).Kind, name, text));

    /// <summary>A new processor, ready to be prepared.</summary>
    public Processor Build()
    {
        Processor processor = Configured();
        foreach (ModelSlot slot in processor.Slots.Where(slot => Models.ContainsKey(slot.Id)))
        {
            slot.Fill(Models[slot.Id].Model);
        }

        return processor;
    }

    /// <summary>
    /// One with the settings only. A parameter that follows others goes on doing so if it has their value.
    /// </summary>
    public Processor Configured()
    {
        Processor processor = Catalogue.Create(Processor);
        foreach (Parameter parameter in processor.Parameters.Where(each => !each.IsButton)
            .OrderBy(each => each.WhenUnset is not null))
        {
            if (parameter.Value != Values[parameter.Id])
            {
                parameter.Value = Values[parameter.Id];
            }
        }

        return processor;
    }
}
