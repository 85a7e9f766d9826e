using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using PadRealtime.Design.Events;
using PadRealtime.Design.Forces;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Figure 4 of Wilkinson, Reiss and Stowell (2018): how closely each model gives its envelopes back.</summary>
internal static class ForceReconstruction
{
    public static void Print(string folder)
    {
        Table.Start(
            "Each fit of the latent force model",
            ["Recording", "Seconds", "Forces", "RMS error", "NMF's", "Log likelihood gained", "CPU seconds"]);
        List<Trial> trials = [];
        foreach (Recording recording in Directory.GetFiles(folder, "*.wav").Order().Select(Recording.Load))
        {
            float[][] envelopes = BandEnvelopes.Measure(new ErbBank(recording.Samples, recording.Rate), default);
            for (int forces = 1; forces <= ForceModel.MostForces; forces++)
            {
                var trial = new Trial(envelopes, forces);
                ForceFit fit = trial.Latent.Fit;
                trials.Add(trial);
                Table.Row(
                    recording.Name,
                    $"{(double)recording.Samples.Length / recording.Rate:F1}",
                    $"{forces}",
                    $"{trial.Latent.Error:P0}",
                    $"{trial.Plain.Error:P0}",
                    $"{fit.LogLikelihood - fit.StartingLogLikelihood:F0}",
                    $"{trial.Latent.Seconds:F1}");
            }
        }

        Table.Start(
            "Relative to NMF: the median, and the quartiles",
            ["Forces", "Method", "RMS error", "Cosine distance", "CPU seconds, median (most)"]);
        foreach (IGrouping<int, Trial> group in trials.GroupBy(trial => trial.Forces))
        {
            Summarise(group, "LFM", trial => trial.Latent);
            Summarise(group, "tNMF", trial => trial.Temporal);
        }
    }

    private static void Summarise(IGrouping<int, Trial> trials, string method, Func<Trial, Score> score)
    {
        double[] seconds = [.. trials.Select(trial => score(trial).Seconds)];
        Table.Row(
            $"{trials.Key}",
            method,
            Relative(each => each.Error),
            Relative(each => each.Cosine),
            $"{seconds.Median():F1} ({seconds.Max():F1})");

        string Relative(Func<Score, double> measure)
        {
            double[] ratios = [.. trials.Select(trial => measure(score(trial)) / measure(trial.Plain))];
            return $"{ratios.Median():F2} ({ratios.LowerQuartile():F2} to {ratios.UpperQuartile():F2})";
        }
    }

    private sealed class Trial(float[][] envelopes, int forces)
    {
        public int Forces => forces;

        public Score Plain { get; } = Score.Of(envelopes, () => Nmf.Fit(envelopes, Rate, forces, default));

        public Score Temporal { get; } = Score.Of(envelopes, () => Nmf.FitTemporal(envelopes, Rate, forces, default));

        public Score Latent { get; } =
            Score.Of(envelopes, () => LatentForces.Fit(envelopes, Rate, forces, new ForceTerms(), default));
    }

    /// <summary>The RMS error is over the envelopes' own RMS. The cosine distance is the mean of each band's.</summary>
    private sealed record Score(ForceFit Fit, double Error, double Cosine, double Seconds)
    {
        public static Score Of(float[][] envelopes, Func<ForceFit> learn)
        {
            ForceFit fit = Timing.Timed(learn, out double seconds);
            float[][] rebuilt = fit.Reconstruct();
            float[] truth = [.. envelopes.SelectMany(row => row)];
            return new(
                fit,
                truth.Zip(rebuilt.SelectMany(row => row), (a, b) => a - b).Rms() / truth.Rms(),
                envelopes.Zip(rebuilt, (a, b) => Distance.Cosine(a, b)).Average(d => float.IsFinite(d) ? d : 1),
                seconds);
        }
    }
}
