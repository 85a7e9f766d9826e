namespace PadRealtime.Envelopes;

/// <summary>One band's envelope at one moment, as local RMS amplitude (full scale is 1).</summary>
/// <param name="Time">Seconds from the start of the input.</param>
/// <param name="Envelope">The estimate.</param>
/// <param name="Lower">The low end of its 95% interval.</param>
/// <param name="Upper">The high end of its 95% interval.</param>
public readonly record struct EnvelopePoint(double Time, float Envelope, float Lower, float Upper);
