namespace PadRealtime.Design.Voices;

/// <summary>A note that is near enough in frequency to count.</summary>
/// <param name="Rows">Its kernels.</param>
/// <param name="LogWeight">That of a kernel at the very phase.</param>
/// <param name="Reach">How far in phase its kernels count, in cycles.</param>
internal readonly record struct HeardNote(KernelRows Rows, float LogWeight, double Reach);
