using PadRealtime.Spectral;

namespace PadRealtime.Host.Commands.Demo;

/// <summary>One event of the demo: a known envelope on a carrier of unit RMS.</summary>
/// <param name="Start">When it begins, in seconds.</param>
/// <param name="Seconds">How long it lasts.</param>
/// <param name="Shape">The envelope, given the seconds since the start.</param>
/// <param name="Carrier">The next sample of the carrier, given the seconds since the start.</param>
internal sealed record Note(double Start, double Seconds, Func<double, double> Shape, Func<double, double> Carrier)
{
    /// <summary>A string: harmonics that fade from the top down, under a fast attack and a slow decay.</summary>
    public static Note Pluck(double start, double hertz, double level) => new(
        start,
        1.6,
        time => level * Struck(time, attack: 0.006, decay: 0.2),
        time =>
        {
            double sum = 0, power = 0, amplitude = 1, brightness = 0.6 * Math.Exp(-2 * time);
            for (int harmonic = 1; harmonic <= 5; harmonic++, amplitude *= brightness)
            {
                sum += amplitude * Math.Sin(Math.Tau * harmonic * hertz * time);
                power += amplitude * amplitude / 2;
            }

            return sum / Math.Sqrt(power);
        });

    /// <summary>A wave on a shore: dark noise that rises and falls.</summary>
    public static Note Swell(double start, double seconds, double level, Func<double> noise) =>
        new(start, seconds, time => level * Tapers.Hann(time / seconds), _ => noise());

    /// <summary>A shaker: a short burst of bright noise.</summary>
    public static Note Burst(double start, double level, Func<double> noise) =>
        new(start, 0.4, time => level * Struck(time, attack: 0.012, decay: 0.045), _ => noise());

    public double EnvelopeAt(double time) => Sounds(time) ? Shape(time - Start) : 0;

    public double NextSample(double time) => Sounds(time) ? Shape(time - Start) * Carrier(time - Start) : 0;

    private static double Struck(double time, double attack, double decay) =>
        (1 - Math.Exp(-time / attack)) * Math.Exp(-time / decay);

    private bool Sounds(double time) => time >= Start && time < Start + Seconds;
}
