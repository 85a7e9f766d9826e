using PadRealtime.Spectral;

namespace PadRealtime.Design.Modal;

/// <summary>
/// The power spectrum of a whole sound. No window is applied, since it would hide an impact's start. Instead the power
/// is blurred, which merges side-lobes, vibrato and the fringes of repeated strikes with their peak.
/// </summary>
internal sealed class BlurredSpectrum
{
    private const int CellsPerBlur = 2, BlursInReach = 5;

    private readonly List<double> _hertz = [];

    public BlurredSpectrum(float[] sound, int rate)
    {
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * sound.Length, rate)));
        float[] padded = new float[fft.Size], re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
        sound.CopyTo(padded, 0);
        fft.Forward(padded, re, im);
        for (double centre = 0; centre < rate / 2.0; centre += Blur(centre) / CellsPerBlur)
        {
            _hertz.Add(centre);
        }

        Density = [.. _hertz.Select(centre =>
        {
            (double middle, double width) = (centre * fft.Size / rate, Blur(centre) * fft.Size / rate);
            (double sum, double weights, double reach) = (0, 0, width * BlursInReach);
            for (int k = (int)Math.Max(0, middle - reach); k < Math.Min(fft.Bins, middle + reach); k++)
            {
                double weight = Math.Exp(-0.5 * (k - middle) * (k - middle) / (width * width));
                sum += weight * (((double)re[k] * re[k]) + ((double)im[k] * im[k]));
                weights += weight;
            }

            return 2 * sum / weights / rate / sound.Length;
        })];
    }

    /// <summary>The mean square for each hertz, in cells half a blur apart.</summary>
    public double[] Density { get; }

    /// <summary>The deviation of the Gaussian blur. Peaks closer than four of these look like one.</summary>
    public static double Blur(double hertz) => 5 + (0.003 * hertz);

    public double Width(int low, int high) => _hertz[high] - _hertz[low];

    public double Power(int low, int high) => Sum(low, high, cell => Density[cell]);

    /// <summary>The centre of what rises above a height, which does not depend on where the cells fall.</summary>
    public double Centroid(int low, int high, double height)
    {
        double Above(int cell) => Math.Max(0, Density[cell] - height);
        return Sum(low, high, cell => Above(cell) * _hertz[cell]) / Sum(low, high, Above);
    }

    /// <summary>The median density over a little more than an octave each way.</summary>
    public double Floor(double hertz)
    {
        double margin = Math.Min(hertz, 600);
        double[] near =
            [.. Density.Where((_, i) => _hertz[i] > (hertz - margin) / 2 && _hertz[i] < (2 * hertz) + margin).Order()];
        return near[near.Length / 2];
    }

    private double Sum(int low, int high, Func<int, double> density) =>
        Enumerable.Range(low, high - low + 1).Sum(cell => density(cell) * Blur(_hertz[cell]) / CellsPerBlur);
}
