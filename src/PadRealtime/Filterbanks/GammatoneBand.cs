using PadRealtime.Spectral;

namespace PadRealtime.Filterbanks;

/// <summary>
/// The design of one fourth-order gammatone filter: four equal complex one-pole filters, scaled so that the mean of
/// |output|² is the power of a tone at the centre.
/// </summary>
/// <param name="Centre">In Hz.</param>
/// <param name="Width">The equivalent rectangular bandwidth, in Hz.</param>
/// <param name="SampleRate">In Hz.</param>
internal readonly record struct GammatoneBand(double Centre, double Width, int SampleRate)
{
    public const double LowestHertz = 40;

    private const double HighestHertz = 16_000;

    public Complex Pole => Complex.FromPolarCoordinates(Math.Exp(-Damping), 2 * Math.PI * Centre / SampleRate);

    /// <summary>The factor on the input. A wide band also hears a little of the tone's negative frequency.</summary>
    public double Gain => Math.Sqrt(2 / (RawPowerAt(Centre) + RawPowerAt(-Centre)));

    /// <summary>The output power for white noise of unit power.</summary>
    public double NoiseGain
    {
        get
        {
            double q = Math.Exp(-2 * Damping);
            return Gain * Gain * (1 + (9 * q) + (9 * q * q) + (q * q * q)) / Math.Pow(1 - q, 7);
        }
    }

    /// <summary>How many frames the output's power trails the input's: the centroid of the squared response.</summary>
    public double Delay => Math.Max(0, (3.5 / Damping) - 2);

    /// <summary>How many independent samples a second of noise holds after this filter.</summary>
    public double NoiseSamplesPerSecond => Math.Min(SampleRate, 3 * Width);

    private double Damping => 2 * Math.PI * 1.019 * Width / SampleRate;

    /// <summary>
    /// Bands evenly spaced on the ERB scale. Each is one ERB wide, or wider when there are too few for that to cover
    /// the spectrum.
    /// </summary>
    public static GammatoneBand[] Spread(int count, int sampleRate) =>
        Spread(count, sampleRate, LowestHertz, UsualTop(sampleRate));

    public static double UsualTop(int sampleRate) => Math.Min(HighestHertz, 0.45 * sampleRate);

    /// <inheritdoc cref="Spread(int, int)"/>
    public static GammatoneBand[] Spread(int count, int sampleRate, double lowestHertz, double highestHertz)
    {
        double low = Erb.Number(lowestHertz), spacing = (Erb.Number(highestHertz) - low) / count;
        var bands = new GammatoneBand[count];
        for (int k = 0; k < count; k++)
        {
            double centre = Math.Round(Erb.Hertz(low + ((k + 0.5) * spacing)));
            bands[k] =
                new GammatoneBand(centre, Math.Min(centre, Math.Max(1, spacing) * Erb.Width(centre)), sampleRate);
        }

        return bands;
    }

    /// <summary>The real band signal's power gain at each of some frequencies: 1 at the centre.</summary>
    public float[] Response(IEnumerable<double> hertz)
    {
        (GammatoneBand band, double scale) = (this, Gain * Gain / 2);
        return [.. hertz.Select(f => (float)(scale * (band.RawPowerAt(f) + band.RawPowerAt(-f))))];
    }

    private double RawPowerAt(double hertz)
    {
        double radius = Math.Exp(-Damping), sine = Math.Sin(Math.PI * (hertz - Centre) / SampleRate);
        double stage = ((1 - radius) * (1 - radius)) + (4 * radius * sine * sine);
        return 1 / (stage * stage * stage * stage);
    }
}
