using System.Diagnostics.CodeAnalysis;

namespace PadRealtime.IO;

/// <summary>How samples are stored in a WAV file.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the names of the encodings.")]
public enum SampleEncoding
{
    /// <summary>8-bit whole numbers.</summary>
    Pcm8,

    /// <summary>16-bit.</summary>
    Pcm16,

    /// <summary>24-bit.</summary>
    Pcm24,

    /// <summary>32-bit.</summary>
    Pcm32,

    /// <summary>Single precision.</summary>
    Float32,

    /// <summary>Double precision.</summary>
    Float64,

    /// <summary>G.711 μ-law.</summary>
    MuLaw,

    /// <summary>G.711 A-law.</summary>
    ALaw,
}
