using PadRealtime.Analysis;
using PadRealtime.Benchmarks.Reports;
using static PadRealtime.Benchmarks.Thesis.Trials;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>Figures 3.16, 3.19 and 3.27, as means over the first seconds of some recordings of speech.</summary>
internal sealed class SpokenSentences(IEnumerable<Recording> recordings)
{
    private const int Rate = 16_000, Seconds = 6;

    private readonly Sentence[] _sentences = [.. recordings.Select(Sentence.Of)];

    public void PrintAxiom(Claims claims)
    {
        Table.Start(
            "Figure 3.16: demodulating the carrier, whose envelope should be constant",
            "Method", "Depth of the speech", "Depth of its carrier");
        List<double> depths = [];
        foreach ((string name, int method) in Sentence.Names.Select((name, method) => (name, method)))
        {
            EnvelopeEstimate[][] rounds = [.. _sentences.Select(s => Twice(s.Methods[method], s.Samples))];
            depths.Add(rounds.Average(round => round[1].ModulationDepth));
            Table.Row(name, $"{rounds.Average(round => round[0].ModulationDepth):F2}", $"{depths[^1]:F2}");
        }

        claims.Add(
            "3.16", "GP-PAD's carrier is far less modulated than the traditional methods'",
            $"Depth {depths[0]:F2} against {depths[1]:F2} and {depths[2]:F2}", depths[0] < depths[1..].Min() / 2);

        static EnvelopeEstimate[] Twice(Demodulator method, float[] sound)
        {
            // The model's carrier has the learnt variance, not 1.
            EnvelopeEstimate first = method.Demodulate(sound, new(Rate, 1));
            double scale = Math.Sqrt(method.Parameters?.CarrierVariance ?? 1);
            float[] carrier = Make(sound.Length, i => scale * sound[i] / first.AtFrame(i).Envelope);
            return [first, method.Demodulate(carrier, new(Rate, 1))];
        }
    }

    public void PrintNoise(Claims claims)
    {
        Table.Start(
            "Figure 3.19: noisy speech, against each method's envelope of the clean speech",
            ["Noise over speech variance", .. Sentence.Names]);
        List<double> leads = [];
        foreach (double variance in (double[])[0.1, 1, 3, 10])
        {
            double[] scores = [.. Sentence.Names.Select((_, method) => _sentences.Average(sentence =>
            {
                double noise = Math.Sqrt(variance) * sentence.Samples.Rms();
                float[] noisy = sentence.Samples.Plus(White(sentence.Samples.Length, 1, noise));
                Demodulator clean = sentence.Methods[method];
                Demodulator told = method == 0 ? clean with { NoiseRms = noise } : clean;
                return Score(clean.Envelope(sentence.Samples, Rate), told.Envelope(noisy, Rate));
            }))];
            leads.Add(scores[0] - scores[1..].Max());
            Table.Row([$"{variance}", .. scores.Select(score => $"{score:F1}")]);
        }

        claims.Add(
            "3.19", "On noisy speech GP-PAD is about 5 dB better", $"{Range(leads)} dB better",
            leads.Min() > 5 - Claims.SlackDb);
    }

    public void PrintGaps(Claims claims)
    {
        const double AccurateDb = 10;
        Table.Start(
            "Figure 3.27: gaps in speech, against the envelope of the whole", "Gap, ms", "GP-PAD(1)", "SP-PAD");
        float[][] references = [.. _sentences.Select(sentence => SpPad.Envelope(sentence.Samples, Rate))];
        foreach (int milliseconds in (int[])[10, 25, 50, 100, 200])
        {
            int gap = milliseconds * Rate / 1000, spacing = gap + (Rate / 4);
            double gpPad = _sentences.Average(s => ScoreInGaps(GpPad, s.Samples, Rate, s.Envelope, gap, spacing));
            double spPad = _sentences.Zip(references)
                .Average(pair => ScoreInGaps(SpPad, pair.First.Samples, Rate, pair.Second, gap, spacing));
            Table.Row($"{milliseconds}", $"{gpPad:F1}", $"{spPad:F1}");
            if (milliseconds == 50)
            {
                claims.Add(
                    "3.27", "Gaps of up to about 50 ms are filled accurately",
                    $"{gpPad:F1} dB at 50 ms, and {spPad:F1} dB by SP-PAD", Math.Min(gpPad, spPad) > AccurateDb);
            }
        }
    }

    /// <summary>A recording, GP-PAD's envelope of it, and the three methods with their settings fixed for it.</summary>
    private sealed record Sentence(float[] Samples, float[] Envelope, Demodulator[] Methods)
    {
        public static readonly string[] Names = ["GP-PAD(1)", "Square and low-pass", "Hilbert"];

        public static Sentence Of(Recording recording)
        {
            float[] start = [.. recording.Samples.Take(Seconds * recording.Rate)];
            float[] samples = Recording.Resample(start, recording.Rate, Rate);
            EnvelopeEstimate estimate = GpPad.Demodulate(samples, new(Rate, 1));
            float[] envelope = estimate.ToArray();
            Demodulator learnt = GpPad with { Parameters = estimate.Parameters };
            return new Sentence(samples, envelope, [learnt, BestLowPass(samples, Rate, envelope), Hilbert]);
        }
    }
}
