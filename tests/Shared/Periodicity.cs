using Complex = System.Numerics.Complex;

namespace PadRealtime.Tests.Shared;

internal static class Periodicity
{
    /// <summary>The power of a second's harmonics over that of all else but its offset, in dB.</summary>
    public static double Harmonicity(float[] second, int hertz)
    {
        Complex[] spectrum = [.. second.Select(sample => new Complex(sample, 0))];
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectrum);
        ILookup<bool, double> powers = Enumerable.Range(1, second.Length / 2)
            .ToLookup(bin => bin % hertz == 0, bin => Math.Pow(spectrum[bin].Magnitude, 2));
        return 10 * Math.Log10(powers[true].Sum() / powers[false].Sum());
    }
}
