namespace PadRealtime.Plugins.Adapter;

/// <summary>Where hosts list a plugin, in each format's words.</summary>
public sealed record Category(string Clap, string Vst3, string Lv2)
{
    public static readonly Category Restoration = new("restoration", "Fx|Restoration", "SpectralPlugin");
    public static readonly Category Dynamics = new("transient-shaper", "Fx|Dynamics", "EnvelopePlugin");
    public static readonly Category Spectral = new("phase-vocoder", "Fx|Modulation", "SpectralPlugin");

    /// <summary>
    /// A generator ignores its input. It still has one in CLAP and VST3, whose hosts expect either audio or notes.
    /// </summary>
    public static readonly Category Generator = new("utility", "Fx|Generator", "GeneratorPlugin");
}
