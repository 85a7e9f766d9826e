namespace PadRealtime.Denoising;

/// <summary>
/// What the gain rule knows of a vector of bands. All are ratios, most of them logarithms against the noise floor, so
/// the result does not depend on the level.
/// </summary>
internal struct Cues
{
    public const int PerBand = 16, PerFrame = 5, Count = PerBand + PerFrame;

    /// <summary>The envelope prior, and its broad level.</summary>
    public Floats Envelope, Level;

    /// <summary>The band's power in this frame, the one before, and the one after if the lag allows.</summary>
    public Floats Now, Before, After;

    /// <summary>The power about 40, 90 and 200 Hz to either side.</summary>
    public Floats Near, Middle, Far;

    /// <summary>The decision-directed SNR (Ephraim and Malah, 1984), and the power of the last 40 ms.</summary>
    public Floats Directed, Recent;

    /// <summary>How much signal the band has held in the last seconds.</summary>
    public Floats Activity;

    /// <summary>
    /// How much of the noise floor is new, how much is a narrow peak, and its height against the whole floor.
    /// </summary>
    public Floats Novelty, Peak, Height;

    /// <summary>
    /// Where the band is: 1 among rumble and −1 among the wide bands at the top; and its log frequency.
    /// </summary>
    public Floats Place, Pitch;

    // The rest are the same for every band of a frame.

    /// <summary>The whole frame's SNR, now and over the last seconds.</summary>
    public Floats Snr, UsualSnr;

    /// <summary>
    /// 1 while the noise floor is a first guess, 1 when it comes from a profile, and 1 at the shortest lag.
    /// </summary>
    public Floats Youth, Profiled, Haste;
}
