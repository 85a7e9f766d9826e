namespace PadRealtime.Repair;

/// <summary>Why a sample cannot be believed.</summary>
public enum Damage : byte
{
    /// <summary>It can be.</summary>
    None,

    /// <summary>In a listed gap, or not a number.</summary>
    Missing,

    /// <summary>In a short run of zeros amid sound.</summary>
    Dropout,

    /// <summary>In a brief burst that the sound around it does not explain.</summary>
    Click,

    /// <summary>On a flat peak. The truth lies at or beyond the sample.</summary>
    Clipped,

    /// <summary>Before the stream's start or after its end: unknown, but not to be repaired.</summary>
    Outside,
}
