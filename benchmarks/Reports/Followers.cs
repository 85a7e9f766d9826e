using PadRealtime.Analysis;
using PadRealtime.Analysis.Baselines;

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
    public static float[] Hilbert(float[] samples, int rate) =>
        new Demodulator { Method = DemodulationMethod.Hilbert }.Demodulate(samples, new(rate, 1)).ToArray();

    public static float[] PerMillisecond(IEnumerable<float> samples, int rate) =>
        [.. samples.Chunk(rate / 1000).Select(chunk => chunk.Average())];

    public static float[] Smooth(float[] values, double width) =>
        [.. Baseline.LowPass([.. values], [.. values.Select(_ => 1.0)], width).Select(mean => (float)mean)];
}
