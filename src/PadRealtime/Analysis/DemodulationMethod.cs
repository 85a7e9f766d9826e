namespace PadRealtime.Analysis;

/// <summary>The ways to demodulate a whole recording. Sections are those of Turner (2010).</summary>
public enum DemodulationMethod
{
    /// <summary>S-PAD (3.1): a white carrier, and a log envelope that is an AR(1) process.</summary>
    SPad,

    /// <summary>GP-PAD(1) (3.2): a white carrier, and an envelope that is the softplus of a smooth process.</summary>
    GpPad1,

    /// <summary>GP-PAD(2) (3.2): the same envelope on a coloured carrier.</summary>
    GpPad2,

    /// <summary>SP-PAD (3.3), which also infers the spectra of the carrier and the modulator.</summary>
    SpPad,

    /// <summary>Convex demodulation (appendix D).</summary>
    Convex,

    /// <summary>The magnitude of the analytic signal.</summary>
    Hilbert,

    /// <summary>The root of the low-passed square.</summary>
    SquareLowPass,

    /// <summary>GP-PAD(1) between the sound's sudden steps, so that attacks stay sharp. Not in the thesis.</summary>
    Stepwise,
}
