namespace PadRealtime.Envelopes.GpPad;

/// <summary>
/// A squared-exponential process as a sum of evenly spaced Gaussian bumps with independent weights, which reproduces
/// the kernel to 2e-4. Unlike Fourier coefficients, bumps are local: the Hessian is banded, and a window slides by
/// dropping weights at one end and adding them at the other. Time is measured in time-scales.
/// </summary>
internal static class Bumps
{
    /// <summary>How many bumps reach any one moment.</summary>
    public const int Reach = 10;

    public const float Spacing = 0.6f;

    /// <summary>The height that gives the sum unit variance: √(Spacing / √(π/2)).</summary>
    public const float Height = 0.69190375f;

    /// <summary>The first of the bumps that reach <paramref name="time"/>. Bump j is centred on j × Spacing.</summary>
    public static long First(double time) => (long)Math.Floor(time / Spacing) - (Reach / 2) + 1;

    /// <summary>The heights at <paramref name="time"/> of the bumps that reach it.</summary>
    public static void Evaluate(double time, Span<Floats> heights)
    {
        // The ratio of successive heights is itself geometric, so two exponentials serve for all.
        double distance = time - (First(time) * (double)Spacing);
        double height = Height * Math.Exp(-distance * distance);
        double ratio = Math.Exp(Spacing * ((2 * distance) - Spacing));
        const double RatioOfRatios = 0.48675223; // e^(−2 Spacing²)
        for (int i = 0; i < Reach; i++)
        {
            heights[i] = new Floats((float)height);
            height *= ratio;
            ratio *= RatioOfRatios;
        }
    }
}

/// <summary>One value for each bump that reaches a moment.</summary>
[InlineArray(Bumps.Reach)]
internal struct Row
{
    private Floats _first;
}
