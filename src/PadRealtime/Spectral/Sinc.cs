using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Spectral;

/// <summary>Windowed sinc kernels, and a sound read between its samples through one.</summary>
internal static class Sinc
{
    /// <summary>The samples needed on each side.</summary>
    public const int Reach = 8;

    private const int Taps = 2 * Reach, Phases = 512;

    private static readonly double[] Kernels = Tabulate(Taps, Phases, Phases, Tapers.Blackman);

    /// <summary>Makes the table of <see cref="At"/> now, so that the audio thread does not.</summary>
    public static void Prepare() => GC.KeepAlive(Kernels);

    /// <summary>Under Blackman's window.</summary>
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

    /// <summary>A row of taps for each fraction of a sample by which a time lies past the middle tap.</summary>
    /// <param name="taps">An even number.</param>
    /// <param name="phases">Rows to a sample.</param>
    /// <param name="rows">How many are wanted.</param>
    /// <param name="window">Over places from −1 to 1.</param>
    /// <param name="band">The cut-off, as a share of half the sample rate.</param>
    public static double[] Tabulate(int taps, int phases, int rows, Func<double, double> window, double band = 1)
    {
        double[] kernels = new double[rows * taps];
        for (int i = 0; i < kernels.Length; i++)
        {
            double time = (i % taps) - ((taps / 2) - 1) - ((double)(i / taps) / phases);
            kernels[i] = time == 0 ? band : window(2 * time / taps) * double.SinPi(band * time) / (Math.PI * time);
        }

        return kernels;
    }
}
