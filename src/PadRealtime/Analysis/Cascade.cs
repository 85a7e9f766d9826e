namespace PadRealtime.Analysis;

/// <summary>A recording's envelope as a product of modulators. None of them has error bars.</summary>
/// <param name="Modulators">
/// From the fastest. Each has a mean of 1, and its <see cref="EnvelopeEstimate.Parameters"/> give its time-scale.
/// </param>
/// <param name="Envelope">The local RMS amplitude: a constant times their product, and zero in digital silence.</param>
public sealed record Cascade(IReadOnlyList<EnvelopeEstimate> Modulators, EnvelopeEstimate Envelope);
