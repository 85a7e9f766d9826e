using PadRealtime.Engine;

namespace PadRealtime.IO.Setups;

/// <summary>A place in a processor for something that a parameter cannot hold, such as a model.</summary>
/// <param name="Stage">The processor's id.</param>
/// <param name="Id">Its name in a set-up, the same in every release.</param>
/// <param name="Noun">What people call the thing in it.</param>
/// <param name="Format">The <c>format</c> field of its documents; null for text that is not JSON.</param>
/// <param name="Parse">Reads a document, or throws <see cref="FormatException"/>.</param>
/// <param name="Give">Hands what was read to a processor, before Prepare.</param>
internal sealed record Slot(
    string Stage, string Id, string Noun, string? Format, Func<string, object> Parse, Action<Processor, object> Give)
{
    /// <summary>Whether the stage is silent while this is empty.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether the processor fills it as it runs, through <see cref="ILearner"/>.</summary>
    public bool IsLearnt { get; init; }

    /// <summary>A parameter that does nothing while this is empty.</summary>
    public string? Enables { get; init; }

    /// <summary>A parameter that does nothing while this is filled.</summary>
    public string? Overrides { get; init; }

    public static Slot Of<TStage, TModel>(
        string id, string noun, string? format, Func<string, TModel> parse, Action<TStage, TModel> give)
        where TStage : Processor, new()
        where TModel : class =>
        new(new TStage().Id, id, noun, format, parse, (stage, model) => give((TStage)stage, (TModel)model));

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public Material Read(string name, string text) => new(name, text, Parse(text));
}

/// <summary>What fills a <see cref="Slot"/>: its name for people, its stored text, and what that was read as.</summary>
internal sealed record Material(string Name, string Text, object Model);
