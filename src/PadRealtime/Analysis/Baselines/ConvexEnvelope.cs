using PadRealtime.Threading;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis.Baselines;

/// <summary>
/// Convex demodulation (Turner, D.4 and D.5): the least ½ aᵀ Σ⁻¹ a with a ≥ |y|, for a squared-exponential Σ. By
/// duality a = Σ λ, where λ ≥ 0 is zero except where the envelope touches the sound. So each round solves the problem
/// for a few samples, drops those that the envelope clears, and adds those that it misses by most.
/// </summary>
internal static class ConvexEnvelope
{
    /// <summary>The share by which a sample may stand above the envelope.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>In time-scales. The kernel is 2e-11 there.</summary>
    private const double Reach = 7;

    private const int MostRounds = 100;

    /// <param name="magnitudes">|y|, with zero for a missing sample, which constrains nothing.</param>
    /// <param name="timescale">In samples.</param>
    /// <param name="scope">Cancels it.</param>
    public static double[] Solve(ReadOnlySpan<float> magnitudes, double timescale, ProgressScope scope)
    {
        int reach = (int)Math.Min(magnitudes.Length, Reach * timescale);
        double[] kernel = Baseline.Gaussian(timescale, reach);
        double[] envelope = new double[magnitudes.Length];
        SortedSet<int> contacts = [];
        for (int round = 0; round < MostRounds && AddMissed(magnitudes, envelope, timescale, contacts); round++)
        {
            int[] places = [.. contacts];
            double[] heights = new double[places.Length];
            for (int i = 0; i < places.Length; i++)
            {
                heights[i] = magnitudes[places[i]];
            }

            double[] weights = new ContactProblem(places, heights, kernel[reach..]).Solve(scope);
            Array.Clear(envelope);
            for (int i = 0; i < places.Length; i++)
            {
                int from = Math.Max(0, places[i] - reach), to = Math.Min(envelope.Length, places[i] + reach + 1);
                AddScaled(envelope.AsSpan(from..to), weights[i], kernel.AsSpan(from - places[i] + reach, to - from));
            }

            contacts.ExceptWith(places.Where((place, i) => envelope[place] > 1.01 * heights[i]));
        }

        return envelope;
    }

    /// <summary>Adds the sample that is highest above the envelope in each time-scale; false if none is.</summary>
    private static bool AddMissed(
        ReadOnlySpan<float> magnitudes, double[] envelope, double timescale, SortedSet<int> contacts)
    {
        int before = contacts.Count, stretch = (int)Math.Ceiling(timescale);
        for (int start = 0; start < magnitudes.Length; start += stretch)
        {
            (int worst, double most) = (-1, 0);
            for (int t = start; t < Math.Min(magnitudes.Length, start + stretch); t++)
            {
                double excess = (magnitudes[t] * (1 - Tolerance)) - envelope[t];
                (worst, most) = excess > most ? (t, excess) : (worst, most);
            }

            if (worst >= 0)
            {
                contacts.Add(worst);
            }
        }

        return contacts.Count > before;
    }
}
