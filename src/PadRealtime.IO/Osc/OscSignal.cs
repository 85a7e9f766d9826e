namespace PadRealtime.IO.Osc;

/// <summary>The arguments of an <see cref="OscMessage"/> that have no value.</summary>
public enum OscSignal
{
    /// <summary>The tag N.</summary>
    Nil,

    /// <summary>The tag I, which buttons send.</summary>
    Impulse,
}
