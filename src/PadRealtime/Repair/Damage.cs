namespace PadRealtime.Repair;

/// <summary>Why a sample cannot be believed.</summary>
internal enum Damage : byte
{
    None,

    /// <summary>In a listed gap, or not a number.</summary>
    Missing,

    /// <summary>In a short run of zeros amid sound.</summary>
    Dropout,

    Click,

    /// <summary>On a flat peak. The truth lies at or beyond the sample.</summary>
    Clipped,

    /// <summary>Before the stream's start or after its end: unknown, but not to be repaired.</summary>
    Outside,
}
