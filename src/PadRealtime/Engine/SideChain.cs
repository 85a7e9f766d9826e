namespace PadRealtime.Engine;

/// <summary>A second input that steers a processor, and is not heard.</summary>
/// <param name="parameters">The processor's parameters that do nothing without it.</param>
public sealed class SideChain(params IReadOnlyList<Parameter> parameters)
{
    /// <summary>The processor's parameters that do nothing without it.</summary>
    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>
    /// Fills a span with its next frames, in the processor's format and in step with the source. The audio thread
    /// calls it. Null while nothing is connected.
    /// </summary>
    public Action<Span<float>>? Read { get; set; }
}
