namespace PadRealtime.Engine;

/// <summary>
/// A place in a processor for something that a parameter cannot hold. Command options, set-ups, plugin state and the
/// studio all derive from the declaration.
/// </summary>
/// <param name="Id">Its name in a set-up, the same in every release.</param>
/// <param name="Kind">What goes in it.</param>
/// <param name="Fill">Hands the processor such a model, before Prepare.</param>
public sealed record ModelSlot(string Id, ModelKind Kind, Action<object> Fill)
{
    /// <summary>What people call the thing in it.</summary>
    public string Noun { get; init; } = Kind.Name;

    /// <summary>Whether the processor is silent while this is empty.</summary>
    public bool IsRequired { get; init; }

    /// <summary>A parameter that does nothing while this is empty.</summary>
    public Parameter? Enables { get; init; }

    /// <summary>A parameter that does nothing while this is filled.</summary>
    public Parameter? Overrides { get; init; }

    /// <summary>For a slot that the processor fills as it runs: what is in it. Not for the audio thread.</summary>
    public Func<IModel?>? Learnt { get; init; }
}
