namespace PadRealtime.Envelopes;

/// <summary>An estimate of log amplitude in each lane, with the ends of its 95% interval.</summary>
internal readonly struct LogEnvelope(Floats centre, Floats lower, Floats upper)
{
    /// <summary>Standard deviations from a Gaussian's mean to the end of its 95% interval.</summary>
    public const float IntervalWidth = 1.96f;

    public readonly Floats Centre = centre, Lower = lower, Upper = upper;
}
