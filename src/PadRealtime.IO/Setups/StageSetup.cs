using System.Collections.Immutable;
using PadRealtime.Engine;
using PadRealtime.IO.Chains;

namespace PadRealtime.IO.Setups;

/// <summary>All that is needed to make one stage of a chain again.</summary>
/// <param name="Processor">The processor's id.</param>
/// <param name="Values">Every setting, by its parameter's id.</param>
/// <param name="Materials">What is in the slots that are filled.</param>
internal sealed record StageSetup(
    string Processor, ImmutableDictionary<string, double> Values, ImmutableDictionary<Slot, Material> Materials)
{
    /// <summary>A processor's present settings, with every slot empty.</summary>
    public static StageSetup Of(Processor processor) => new(
        processor.Id,
        processor.Parameters.Where(IsSetting).ToImmutableDictionary(each => each.Id, each => each.Value),
        ImmutableDictionary<Slot, Material>.Empty);

    /// <summary>False for a button, which acts while it is pressed and is not kept.</summary>
    public static bool IsSetting(Parameter parameter) => parameter.Id is not ("trigger" or "learn");

    /// <summary>The same stage with a slot filled, or emptied for null.</summary>
    public StageSetup With(Slot slot, Material? material) =>
        this with { Materials = material is null ? Materials.Remove(slot) : Materials.SetItem(slot, material) };

    public TModel? ModelIn<TModel>(Slot slot)
        where TModel : class => (TModel?)Materials.GetValueOrDefault(slot)?.Model;

    /// <summary>A new processor, ready to be prepared.</summary>
    public Processor Build()
    {
        Processor processor = Configured();
        foreach (Slot slot in Slots.Of(Processor).Where(Materials.ContainsKey))
        {
            slot.Give(processor, Materials[slot].Model);
        }

        return processor;
    }

    /// <summary>
    /// One with the settings only. A parameter that follows others goes on doing so if it has their value.
    /// </summary>
    public Processor Configured()
    {
        Processor processor = Catalogue.Create(Processor);
        foreach (Parameter parameter in processor.Parameters.Where(IsSetting)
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
