namespace PadRealtime.Tests.Shared;

/// <summary>Mains hum, and how much of it a denoiser leaves.</summary>
internal static class Mains
{
    /// <summary>Falling harmonics in random phases, on a frequency that wanders by 0.02 Hz as a grid's does.</summary>
    public static float[] Buzz(int length, double hertz, int rate, double rms, int seed, int harmonics = 20)
    {
        const int Period = 8192;
        var random = new Random(seed);
        double[] phases = [.. Enumerable.Range(0, harmonics).Select(_ => Math.Tau * random.NextDouble())];
        float[] cycle = Signals.Make(Period + 1, i =>
            phases.Select((phase, h) => Math.Sin(phase + (Math.Tau * (h + 1) * i / Period)) / Math.Pow(h + 1, 0.7))
                .Sum());
        double gain = rms / cycle.Rms(), turns = 0;
        return Signals.Make(length, i =>
        {
            turns = (turns + ((hertz + (0.02 * Math.Sin(0.5 * i / rate))) / rate)) % 1;
            int slot = (int)(turns * Period);
            return gain * double.Lerp(cycle[slot], cycle[slot + 1], (turns * Period) - slot);
        });
    }

    /// <summary>
    /// In dB, from a sample on. The rest of the sound is run with the hum and with its inverse, and what half their
    /// difference has in common with the hum is what is left of it (Hagerman and Olofsson, 2004).
    /// </summary>
    public static double Fall(float[] hum, float[] rest, int from, Func<float[], float[]> denoise)
    {
        float[] with = denoise(rest.Plus(hum)), against = denoise(Signals.Make(hum.Length, i => rest[i] - hum[i]));
        (double left, double whole) = (0, 0);
        for (int i = from; i < hum.Length; i++)
        {
            (left, whole) = (left + (hum[i] * (with[i] - against[i]) / 2), whole + (hum[i] * hum[i]));
        }

        return Signals.Decibels(whole / Math.Abs(left));
    }
}
