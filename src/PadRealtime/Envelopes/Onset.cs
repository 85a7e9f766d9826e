namespace PadRealtime.Envelopes;

/// <summary>The start of a hit or a note.</summary>
/// <param name="Time">Seconds on the source's clock.</param>
/// <param name="Level">The peak RMS that it adds to what was already sounding, where full scale is 1.</param>
/// <param name="Channel">From 0, when a tracker's channels are unlinked.</param>
public readonly record struct Onset(double Time, float Level, int Channel = 0);
