using PadRealtime.Design.Forces;
using PadRealtime.Threading;
using static PadRealtime.Design.Forces.ForceUnknowns;

namespace PadRealtime.Design.Modal;

/// <summary>
/// Explains amplitudes as struck: the force acts only during attacks, and between them the modes ring freely. The
/// paper's smooth prior cannot say that. It prefers a lingering force and too much damping, which fit as well but
/// answer any other excitation wrongly.
/// </summary>
internal static class Strikes
{
    /// <summary>In steps: an attack rises within the span, over the highest level in the memory before it.</summary>
    private const int Span = 5, Memory = 20;

    private const double LeastRise = 1.25, Faintest = 0.02;
    private const int Rounds = 3;

    /// <summary>The model and its force, or null for a sound that does not die down.</summary>
    public static (ForceModel Model, float[] Force)? Fit(float[][] amplitudes, ForceTerms terms, ProgressScope scope)
    {
        var data = new Observations(amplitudes, ModalModel.StepRate, 1);
        double[] total =
            [.. Enumerable.Range(0, data.Steps).Select(k => Math.Sqrt(data.Absolute.Sum(y => y[k] * y[k])))];
        double peak = total.Max();
        if (total.TakeLast(Memory).Average() > 0.9 * peak)
        {
            return null;
        }

        double Highest(int from, int to) => total.Take(Math.Max(0, from)..Math.Max(0, to)).DefaultIfEmpty().Max();
        bool[] isAttack = [.. total.Select((_, k) =>
            Highest(k, k + Span) > Math.Max(Faintest * peak, LeastRise * Highest(k - Span - Memory, k - Span)))];

        // The force is the rise, and what damping took meanwhile; so the two are found by turns.
        var model = new ForceUnknowns(data.StepRate, terms);
        (double[] force, double loss) = ([], 0);
        for (int round = 0; round < Rounds; round++)
        {
            force = [.. total.Select((now, k) =>
                isAttack[k] ? Math.Max(0, now - ((1 - loss) * total.ElementAtOrDefault(k - 1))) / peak : 0)];
            for (int band = 0; band < amplitudes.Length; band++)
            {
                scope.Report((round + ((double)band / amplitudes.Length)) / Rounds);
                if (round == 0)
                {
                    model.AddBand(Math.Min(0.5, 1 / data.Values[band].Sum()), [1]);
                }

                new BandRegression(data, model, band, [force]).Solve();
            }

            loss = model.Bands.Zip(data.Shares, (band, share) => band.Values[Damping] * share * share).Sum()
                / data.Shares.Sum(share => share * share);
        }

        return (model.ToModel(data.Levels), [.. force.Select(value => (float)value)]);
    }
}
