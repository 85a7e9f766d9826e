using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The usual envelope detectors. Each gives one value a millisecond, for a width in milliseconds.</summary>
internal static class Followers
{
    /// <summary>The causal RMS follower: square, one-pole low-pass, root.</summary>
    public static float[] Rms(float[] power, double width)
    {
        double state = power[0], rate = 1 - Math.Exp(-1 / width);
        return Make(power.Length, i => Math.Sqrt(state += rate * (power[i] - state)));
    }

    /// <summary>Square and low-pass with a centred Gaussian, which needs the future.</summary>
    public static float[] SquareAndLowPass(float[] power, double width) =>
        [.. Smooth(power, width).Select(MathF.Sqrt)];

    /// <summary>The magnitude of the whole signal's analytic signal, on the scale of RMS.</summary>
    public static float[] Hilbert(float[] samples)
    {
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)samples.Length)];
        samples.Select(x => (Complex)x).ToArray().CopyTo(spectrum, 0);
        Fourier.Forward(spectrum);
        spectrum.AsSpan(spectrum.Length / 2).Clear();
        Fourier.Inverse(spectrum);
        return Make(samples.Length, i => Math.Sqrt(2) * spectrum[i].Magnitude);
    }

    public static float[] PerMillisecond(IEnumerable<float> samples, int rate) =>
        [.. samples.Chunk(rate / 1000).Select(chunk => chunk.Average())];

    public static float[] Smooth(float[] values, double width)
    {
        int reach = (int)Math.Ceiling(4 * width);
        float[] weights = Make((2 * reach) + 1, k => Math.Exp(-0.5 * Math.Pow((k - reach) / width, 2)));
        return Make(values.Length, i =>
        {
            double sum = 0, total = 0;
            for (int j = Math.Max(0, i - reach); j <= Math.Min(values.Length - 1, i + reach); j++)
            {
                sum += weights[j - i + reach] * values[j];
                total += weights[j - i + reach];
            }

            return sum / total;
        });
    }
}
