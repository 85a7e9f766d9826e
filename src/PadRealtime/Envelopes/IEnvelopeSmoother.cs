namespace PadRealtime.Envelopes;

/// <summary>A tracking method: it looks back over the lag and says what the envelope was.</summary>
internal interface IEnvelopeSmoother
{
    void Reset();

    /// <summary>
    /// Takes the hop that <paramref name="filter"/> has just seen, and estimates the one a lag earlier.
    /// </summary>
    LogEnvelope Step(in Observation hop, EnvelopeFilter filter, Timescale timescale);
}
