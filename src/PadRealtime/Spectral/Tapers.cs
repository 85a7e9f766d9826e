using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Spectral;

/// <summary>Windows. A place runs from 0 at a window's start to 1 at its end.</summary>
internal static class Tapers
{
    /// <summary>The root of Hann's: its squares add to 1 at half a window apart.</summary>
    public static double Sine(double place) => Math.Sin(Math.PI * place);

    public static double Hann(double place) => Math.Pow(Sine(place), 2);

    /// <summary>Over places from −1 to 1, as a kernel needs.</summary>
    public static double Blackman(double x) => 0.42 + (0.5 * double.CosPi(x)) + (0.08 * double.CosPi(2 * x));

    /// <summary>A window's samples, which lie so much of a step after the whole steps.</summary>
    public static float[] Sample(Func<double, double> window, int size, double offset = 0) =>
        [.. Enumerable.Range(0, size).Select(n => (float)window((n + offset) / size))];

    /// <summary>Fades both ends by a raised cosine. Fades of half the length make a Hann window.</summary>
    public static void FadeEnds(Span<double> samples, int fade)
    {
        Swell(samples[..fade], startHalfTurns: 0);
        Swell(samples[^fade..], startHalfTurns: 1);
    }

    /// <summary>Multiplies by half a period of a raised cosine, which rises from 0 and falls from 1.</summary>
    private static void Swell(Span<double> samples, int startHalfTurns)
    {
        // Chebyshev's recurrence steps a vector of cosines at a time.
        double angle = Math.PI / samples.Length;
        Doubles phases = ((Doubles.Indices + new Doubles(0.5)) * angle) + new Doubles(Math.PI * startHalfTurns);
        Doubles cos = Vector.Cos(phases), before = Vector.Cos(phases - new Doubles(Doubles.Count * angle));
        Doubles step = new(2 * Math.Cos(Doubles.Count * angle));
        foreach (ref Doubles vector in Vectors(samples))
        {
            vector *= MulAdd(cos, new(-0.5), new(0.5));
            (cos, before) = (MulAdd(step, cos, -before), cos);
        }

        Span<double> rest = samples[(samples.Length - (samples.Length % Doubles.Count))..];
        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] *= 0.5 - (0.5 * cos[i]);
        }
    }
}
