namespace PadRealtime.Design.Events;

/// <summary>A sinusoid in a carrier, and its share of the carrier's power.</summary>
internal readonly record struct Tone(float Hertz, float Share);

/// <summary>One band's carrier, of unit power: sinusoids, and noise that has the rest of the power.</summary>
/// <param name="Tones">At most <see cref="MostTones"/>, whose shares sum to no more than 1.</param>
/// <param name="NoiseHertz">The mean frequency of the noise's power.</param>
/// <param name="NoiseSpread">Its standard deviation, in Hz.</param>
internal sealed record Carrier(Tone[] Tones, float NoiseHertz, float NoiseSpread)
{
    public const int MostTones = 8;

    public const float LeastHertz = 5, MostHertz = 96_000;

    /// <summary>
    /// For a struck band, whose noise dies before its modes: the noise's share at an envelope and above. It falls to
    /// <see cref="NoiseShare"/> with the envelope's square.
    /// </summary>
    public (float Envelope, float NoiseShare)? Loud { get; init; }

    public float NoiseShare => Math.Max(0, 1 - Tones.Sum(tone => tone.Share));
}
