namespace PadRealtime.Envelopes;

/// <summary>Turns levels into a control signal from 0 to 1, evenly in decibels.</summary>
/// <param name="Floor">The level that gives 0, in dB below full scale.</param>
/// <param name="Top">The higher level that gives 1.</param>
public readonly record struct DecibelRange(double Floor, double Top)
{
    /// <summary>The control for an RMS amplitude.</summary>
    public float Map(float amplitude) =>
        ((20 * Math.Log10(amplitude)) - Floor) / (Top - Floor) is > 0 and double share ? (float)Math.Min(share, 1) : 0;
}
