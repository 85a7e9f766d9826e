using PadRealtime.Threading;

namespace PadRealtime.Design.Modal;

/// <summary>A resonance, or a cluster too close for the spectrum to part.</summary>
/// <param name="Hertz">The centroid of its power.</param>
/// <param name="Power">Its share of the sound's mean square.</param>
/// <param name="Floor">The mean square for each hertz of what lies around it.</param>
internal readonly record struct SpectralPeak(double Hertz, double Power, double Floor);

/// <summary>Finds the resonances in a sound: peaks that are prominent, and higher than noise would reach.</summary>
internal static class SpectralPeaks
{
    private const double LowestHertz = 20, HighestHertz = 20_000;

    /// <summary>Wide vibrato has two horns, which stand under 4 dB above the dip between them.</summary>
    private const double Prominence = 3.2;

    /// <summary>Noise passes for a peak at one independent frequency in e to this power.</summary>
    private const double Surprise = 11;

    private const double Range = 1e-6;

    /// <summary>The peaks, strongest first.</summary>
    public static SpectralPeak[] Find(float[] sound, int rate, ProgressScope scope)
    {
        var plain = new BlurredSpectrum(sound, rate);
        List<SpectralPeak> peaks = [];
        Search(sound, plain, scope.Part(0, 0.5));

        // Quiet modes that ring on are buried under a noisy attack, until the decay is evened out.
        float[] levelled = Levelled(sound, rate);
        Search(levelled, new BlurredSpectrum(levelled, rate), scope.Part(0.5, 1));
        double least = Range * peaks.Select(peak => peak.Power).DefaultIfEmpty().Max();
        return [.. peaks.Where(peak => peak.Power > least).OrderByDescending(peak => peak.Power)];

        void Search(float[] samples, BlurredSpectrum spectrum, ProgressScope part)
        {
            double[] density = spectrum.Density;
            for (int cell = 1; cell < density.Length - 1; cell++)
            {
                if (Foot(density, cell, -1) is not int low || Foot(density, cell, 1) is not int high)
                {
                    continue;
                }

                part.Report((double)cell / density.Length);
                double hertz = spectrum.Centroid(low, high, density[cell] / Prominence);
                if (hertz is >= LowestHertz and <= HighestHertz
                    && !peaks.Exists(peak => Math.Abs(peak.Hertz - hertz) < spectrum.Width(low, high))
                    && density[cell] > spectrum.Floor(hertz) * NoiseCrest(samples, rate, hertz))
                {
                    peaks.Add(new(hertz, plain.Power(low, high), plain.Floor(hertz)));
                }
            }
        }
    }

    /// <summary>
    /// How far over its median the spectrum of noise can rise, by the tail bound of a chi-square. A click's is ragged;
    /// the longer the sound lasts around this frequency, the more the blur has averaged.
    /// </summary>
    private static double NoiseCrest(float[] sound, int rate, double hertz)
    {
        double[] powers =
            [.. Baseband.Of(sound, rate, hertz, Baseband.ShortestWindow).Frames.Select(z => Math.Pow(z.Magnitude, 2))];
        double seconds = Math.Pow(powers.Sum(), 2) / powers.Sum(power => power * power) / Baseband.FrameRate;
        double averaged = 1 + (2 * Math.Sqrt(Math.PI) * BlurredSpectrum.Blur(hertz) * seconds);
        return 1 + Math.Sqrt(2 * Surprise / averaged) + (Surprise / averaged);
    }

    /// <summary>The sound over its own envelope, which is held 30 dB below its peak so that hiss stays quiet.</summary>
    private static float[] Levelled(float[] sound, int rate)
    {
        const double Seconds = 0.02, Depth = 1e-3;
        double[] power = [.. sound.Select(sample => (double)sample * sample)];
        for (int pass = 0; pass < 2; pass++)
        {
            double mean = 0;
            foreach (ref double value in power.AsSpan())
            {
                value = mean += (value + 1e-20 - mean) / (Seconds * rate);
            }

            Array.Reverse(power);
        }

        double floor = Depth * power.Max();
        return [.. sound.Select((sample, i) => (float)(sample / Math.Sqrt(power[i] + floor)))];
    }

    /// <summary>Where a peak has fallen by its prominence; null if something higher, or the end, comes first.</summary>
    private static int? Foot(double[] density, int peak, int step)
    {
        for (int i = peak + step; i >= 0 && i < density.Length && density[i] < density[peak]; i += step)
        {
            if (density[i] * Prominence < density[peak])
            {
                return i;
            }
        }

        return null;
    }
}
