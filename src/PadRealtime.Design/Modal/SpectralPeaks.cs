using PadRealtime.Numerics;

namespace PadRealtime.Design.Modal;

/// <summary>A resonance, or a cluster too close for the spectrum to part.</summary>
/// <param name="Hertz">The centroid of its power.</param>
/// <param name="Power">Its share of the sound's mean square.</param>
/// <param name="Floor">The mean square for each hertz of what lies around it.</param>
internal readonly record struct SpectralPeak(double Hertz, double Power, double Floor);

/// <summary>
/// Finds resonances in the spectrum of a whole sound. No window is applied, since it would hide an impact's start.
/// Instead the power is blurred, which merges side-lobes, vibrato and the fringes of repeated strikes with their peak.
/// </summary>
internal static class SpectralPeaks
{
    public const double LowestHertz = 20, HighestHertz = 20_000;

    /// <summary>Cells are half a blur apart.</summary>
    private const int CellsPerBlur = 2, BlurReach = 5 * CellsPerBlur;

    /// <summary>Wide vibrato has two horns, which stand under 4 dB above the dip between them.</summary>
    private const double Prominence = 3.2;

    /// <summary>Noise of any duration passes 16 times its median at one independent frequency in 65,536.</summary>
    private const double OverFloor = 16;

    private const double Range = 1e-6;

    /// <summary>The deviation of the Gaussian blur. Peaks closer than four of these count as one.</summary>
    public static double Blur(double hertz) => 5 + (0.003 * hertz);

    /// <summary>The peaks, strongest first.</summary>
    public static SpectralPeak[] Find(float[] sound, int rate)
    {
        (double[] hertz, double[] density) = BlurredSpectrum(sound, rate);
        List<SpectralPeak> peaks = [];
        for (int cell = 1; cell < density.Length - 1; cell++)
        {
            if (Foot(density, cell, -1) is int low && Foot(density, cell, 1) is int high
                && FloorAround(hertz[cell], hertz, density) is double floor && density[cell] > OverFloor * floor)
            {
                // Measured from the height of the feet, so that it does not matter where the cells fall.
                (double weight, double moment, double power) = (0, 0, 0);
                for (int i = low; i <= high; i++)
                {
                    double above = Math.Max(0, density[i] - (density[cell] / Prominence)) * Blur(hertz[i]);
                    (weight, moment) = (weight + above, moment + (above * hertz[i]));
                    power += density[i] * Blur(hertz[i]) / CellsPerBlur;
                }

                peaks.Add(new(moment / weight, power, floor));
            }
        }

        double least = Range * peaks.Select(peak => peak.Power).DefaultIfEmpty().Max();
        return [.. peaks
            .Where(peak => peak.Power > least && peak.Hertz is >= LowestHertz and <= HighestHertz)
            .OrderByDescending(peak => peak.Power)];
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

    /// <summary>The median over a little more than an octave each way.</summary>
    private static double FloorAround(double centre, double[] hertz, double[] density)
    {
        const double Margin = 600;
        double[] near = [.. density.Where((_, i) => hertz[i] > (centre - Margin) / 2 && hertz[i] < (2 * centre) + Margin)];
        Array.Sort(near);
        return near[near.Length / 2];
    }

    private static (double[] Hertz, double[] Density) BlurredSpectrum(float[] sound, int rate)
    {
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * sound.Length, rate)));
        (float[] padded, float[] re, float[] im) =
            (new float[fft.Size], new float[fft.PaddedBins], new float[fft.PaddedBins]);
        sound.CopyTo(padded, 0);
        fft.Forward(padded, re, im);

        List<double> hertz = [], density = [];
        double binsPerHertz = (double)fft.Size / rate;
        for (double centre = 0; centre < rate / 2.0; centre += Blur(centre) / CellsPerBlur)
        {
            (double middle, double width) = (centre * binsPerHertz, Blur(centre) * binsPerHertz);
            (double sum, double weights, double reach) = (0, 0, width * BlurReach / CellsPerBlur);
            for (int k = (int)Math.Max(0, middle - reach); k < Math.Min(fft.Bins, middle + reach); k++)
            {
                double weight = Math.Exp(-0.5 * (k - middle) * (k - middle) / (width * width));
                sum += weight * (((double)re[k] * re[k]) + ((double)im[k] * im[k]));
                weights += weight;
            }

            hertz.Add(centre);
            density.Add(2 * sum / weights / rate / sound.Length);
        }

        return ([.. hertz], [.. density]);
    }
}
