using PadRealtime.Analysis;
using PadRealtime.Benchmarks.Reports;
using static PadRealtime.Benchmarks.Thesis.Trials;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>Figure 4.2 and the pruning test beside it: cascades drawn from the model, with everything learnt.</summary>
internal static class CascadeDraws
{
    private const int Length = 100_000, Draws = 3;

    private static readonly Cascader Pruning = new();
    private static readonly int[][] Pairs = [[10, 200], [10, 430], [30, 1000], [50, 4000], [100, 2000], [100, 20_000]];

    public static void Print(Claims claims)
    {
        Table.Start(
            "Figure 4.2: cascades of two modulators",
            "Time-scales, samples", "Fast modulator", "Slow modulator", "Their product");
        List<double[]> rows = [];
        foreach (int[] timescales in Pairs)
        {
            double[][] runs = [.. Enumerable.Range(0, Draws).Select(draw => Scores(timescales, draw))];
            rows.Add([.. Enumerable.Range(0, 3).Select(column => runs.Average(run => run[column]))]);
            Table.Row([string.Join(" and ", timescales), .. rows[^1].Select(score => $"{score:F1}")]);
        }

        double[] modulators = [.. rows.SelectMany(row => row[..2])], products = [.. rows.Select(row => row[2])];
        claims.Add(
            "4.2", "Each modulator gets −0.7 to 8 dB (−1.4 to 6 dB when learnt)", $"{Range(modulators)} dB",
            Claims.Reaches(modulators, -1.4, 6));
        claims.Add(
            "4.2", "Their product gets 11 to 37 dB (10 to 38 dB when learnt)", $"{Range(products)} dB",
            Claims.Reaches(products, 10, 38));

        int[] three = [10, 150, 2500];
        int right = Enumerable.Range(0, 4).Sum(levels => Enumerable.Range(0, Draws).Count(draw =>
            Demodulate(Pruning, Modulators(three[..levels], draw), draw).Modulators.Count == levels));
        claims.Add(
            "4.2", "Pruning finds 0, 1, 2 and 3 levels", $"In {right} of {4 * Draws} draws", right == 4 * Draws);
    }

    private static double[] Scores(int[] timescales, int draw)
    {
        float[][] truths = Modulators(timescales, draw);
        Cascade cascade = Demodulate(Pruning with { Levels = 2 }, truths, draw);
        return
        [
            .. truths.Zip(cascade.Modulators, (truth, estimate) => Score(truth, estimate.ToArray())),
            Score(truths[0].Times(truths[1]), cascade.Envelope.ToArray()),
        ];
    }

    /// <summary>Each has a mean of 1, as the cascade's do, since the data cannot say which carries the scale.</summary>
    private static float[][] Modulators(int[] timescales, int draw) => Array.ConvertAll(timescales, timescale =>
    {
        float[] modulator = Draw(Length, timescale, (10 * timescale) + draw).Envelope;
        float mean = modulator.Average();
        return Make(Length, i => modulator[i] / mean);
    });

    private static Cascade Demodulate(Cascader cascader, float[][] modulators, int draw) =>
        cascader.Demodulate(modulators.Aggregate(White(Length, draw), Signals.Times), new(SampleClock, 1));
}
