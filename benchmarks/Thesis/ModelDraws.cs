using PadRealtime.Analysis;
using PadRealtime.Benchmarks.Reports;
using static PadRealtime.Benchmarks.Thesis.Trials;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>Figures 3.7 and 3.11: GP-PAD(1) on draws from its own model.</summary>
internal static class ModelDraws
{
    private const int Draws = 8, Timescales = 200;

    public static void Print(Claims claims)
    {
        Table.Start(
            "Figures 3.7 and 3.11: draws from the model",
            "Time-scale, samples", "SNR, parameters known", "SNR, all learnt", "Learnt over true time-scale");
        List<(double Known, double Learnt, double Ratio)> means = [];
        List<double> known = [];
        foreach (int timescale in (int[])[10, 30, 100, 300, 1000])
        {
            (double Known, double Learnt, double Ratio)[] runs =
                [.. Enumerable.Range(0, Draws).Select(draw => Run(timescale, (10 * timescale) + draw))];
            known.AddRange(runs.Select(run => run.Known));
            means.Add((runs.Average(r => r.Known), runs.Average(r => r.Learnt), runs.Average(r => r.Ratio)));
            Table.Row(
                $"{timescale}", $"{means[^1].Known:F1}", $"{means[^1].Learnt:F1}",
                $"{means[^1].Ratio:F2} ({runs.Min(run => run.Ratio):F2} to {runs.Max(run => run.Ratio):F2})");
        }

        claims.Add(
            "3.7", "SNR rises from 10 to 35 dB with the time-scale", $"{Range(known)} dB in single draws",
            Claims.Reaches(known, 10, 35));
        double ratio = means.Average(mean => mean.Ratio), loss = means.Max(mean => mean.Known - mean.Learnt);
        claims.Add("3.11", "Time-scales are learnt, about 10% short", $"{1 - ratio:0%} short", ratio is > 0.85 and < 1);
        claims.Add("3.11", "Learning costs a negligible SNR", $"At most {loss:F2} dB", loss < 1);
    }

    private static (double Known, double Learnt, double Ratio) Run(int timescale, int seed)
    {
        (float[] truth, DemodulationParameters parameters) = Draw(Timescales * timescale, timescale, seed);
        float[] sound = truth.Times(White(truth.Length, seed + 1_000_000));
        EnvelopeEstimate learnt = GpPad.Demodulate(sound, new(SampleClock, 1));
        return (
            Score(truth, (GpPad with { Parameters = parameters }).Envelope(sound, SampleClock)),
            Score(truth, learnt.ToArray()),
            learnt.Parameters!.TimescaleMs / timescale);
    }
}
