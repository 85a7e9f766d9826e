using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Numerics;

/// <summary>Reads a sound between its samples, through a windowed sinc.</summary>
internal static class Sinc
{
    /// <summary>The samples needed on each side.</summary>
    public const int Reach = 8;

    private const int Taps = 2 * Reach, Phases = 512;

    private static readonly double[] Kernels = Tabulate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<double> sound, double time)
    {
        (long whole, long phase) = Math.DivRem(double.ConvertToIntegerNative<long>((time * Phases) + 0.5), Phases);
        ReadOnlySpan<Doubles> kernel = Vectors(Kernels.AsSpan((int)phase * Taps, Taps));
        ReadOnlySpan<Doubles> samples = Vectors(sound.Slice((int)whole - Reach + 1, Taps));
        Doubles sum = default;
        for (int i = 0; i < Taps / Doubles.Count; i++)
        {
            sum = MulAdd(kernel[i], samples[i], sum);
        }

        return Vector.Sum(sum);
    }

    private static double[] Tabulate()
    {
        double[] kernels = new double[Phases * Taps];
        for (int i = 0; i < kernels.Length; i++)
        {
            double x = (i % Taps) - Reach + 1 - ((double)(i / Taps) / Phases);
            double blackman = 0.42 + (0.5 * double.CosPi(x / Reach)) + (0.08 * double.CosPi(2 * x / Reach));
            kernels[i] = x == 0 ? 1 : blackman * double.SinPi(x) / (Math.PI * x);
        }

        return kernels;
    }
}
