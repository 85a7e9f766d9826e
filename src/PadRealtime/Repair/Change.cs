namespace PadRealtime.Repair;

/// <summary>A run of one channel's samples that was replaced.</summary>
/// <param name="Start">Its first frame, on the source's clock.</param>
/// <param name="Frames">Its length.</param>
/// <param name="Channel">Counted from zero.</param>
/// <param name="Kind">What was wrong.</param>
public readonly record struct Change(long Start, long Frames, int Channel, Damage Kind);
