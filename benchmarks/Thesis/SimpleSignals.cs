using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Benchmarks.Reports;
using static PadRealtime.Benchmarks.Thesis.Trials;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>Figures 3.14 and 3.18: the carriers and envelopes of section 3.5.1, under the thesis's names.</summary>
internal static class SimpleSignals
{
    private const int Rate = 2000, Length = 8 * Rate, Gap = Rate / 20, GapSpacing = 873;

    // The text does not say what keeps the sinusoids positive. Here they ride on 1.1 times their peak.
    private static readonly (string Name, float[] Samples)[] Envelopes =
    [
        ("S10", Make(Length, i => 1.1 + Sine(10, i))),
        ("S11S15", Make(Length, i => (1.1 * 2.25) + Sine(11, i) + (1.25 * Sine(15, i)))),
        ("GP10", Array.ConvertAll(SmoothProcess(Length, Rate / 10, 1), MathF.Exp)),
    ];

    private static readonly (string Name, float[] Samples, bool IsNoise)[] Carriers =
    [
        ("S150", Tone(Length, 150, Rate), false),
        ("S100S175", UnitRms(Make(Length, i => Sine(100, i) + (0.75 * Sine(175, i)))), false),
        ("WN", White(Length, 2), true),
        ("CN", CosineBand(150, 300), true),
    ];

    public static void PrintGrid(Claims claims)
    {
        Table.Start(
            "Figure 3.14: simple carriers and envelopes",
            "Carrier", "Envelope", "SP-PAD", "GP-PAD(1)", "Square and low-pass", "Hilbert", "SP-PAD in 50 ms gaps");
        List<(bool IsNoise, double SpPad, double Traditional, double Gaps)> rows = [];
        foreach ((string carrierName, float[] carrier, bool isNoise) in Carriers)
        {
            foreach ((string name, float[] truth) in Envelopes)
            {
                float[] sound = truth.Times(carrier);
                double[] scores = [.. new[] { SpPad, GpPad, BestLowPass(sound, Rate, truth), Hilbert }
                    .Select(method => Score(truth, method.Envelope(sound, Rate)))];
                double gaps = ScoreInGaps(SpPad, sound, Rate, truth, Gap, GapSpacing);
                rows.Add((isNoise, scores[0], scores[2..].Max(), gaps));
                Table.Row([carrierName, name, .. scores.Append(gaps).Select(score => $"{score:F1}")]);
            }
        }

        double[] tonal = [.. rows.Where(row => !row.IsNoise).Select(row => row.SpPad)];
        claims.Add(
            "3.14", "SP-PAD gets about 20 to 30 dB on tones", $"{Range(tonal)} dB", tonal.Min() > 20 - Claims.SlackDb);
        int beaten = rows.Count(row => !row.IsNoise && row.Traditional > row.SpPad);
        claims.Add("3.14", "Traditional methods can beat it there", $"In {beaten} of 6", beaten > 0);
        int wins = rows.Count(row => row.IsNoise && row.SpPad > row.Traditional);
        claims.Add("3.14", "SP-PAD is best on noise carriers", $"In {wins} of 6", wins == 6);
        (double least, double mean) = (rows.Min(row => row.Gaps), rows.Average(row => row.Gaps));
        claims.Add(
            "3.14", "In gaps it gets at least 13 dB, and 27 dB on average", $"{least:F1} and {mean:F1} dB",
            least > 13 - Claims.SlackDb && mean > 27 - Claims.SlackDb);
    }

    public static void PrintNoise(Claims claims)
    {
        Table.Start("Figure 3.18: S150 and GP10 in noise", "Noise RMS", "GP-PAD(1)", "Square and low-pass", "Hilbert");
        float[] truth = Envelopes[^1].Samples;
        List<double> leads = [];
        foreach (double noise in (double[])[0.1, 0.5, 1, 2])
        {
            float[] sound = truth.Times(Carriers[0].Samples).Plus(White(Length, 3, noise));
            double[] scores = [.. new[] { GpPad with { NoiseRms = noise }, BestLowPass(sound, Rate, truth), Hilbert }
                .Select(method => Score(truth, method.Envelope(sound, Rate)))];
            leads.Add(scores[0] - scores[1..].Max());
            Table.Row([$"{noise}", .. scores.Select(score => $"{score:F1}")]);
        }

        claims.Add(
            "3.18", "In noise GP-PAD(1) is best, and falls off more slowly",
            $"{leads[0]:+0.0;-0.0} dB over the next in the least noise, {leads[^1]:+0.0;-0.0} dB in the most",
            leads.Min() > 0 && leads[^1] > leads[0]);
    }

    private static double Sine(double hertz, int frame) => Math.Sin(2 * Math.PI * hertz * frame / Rate);

    private static float[] CosineBand(double low, double high)
    {
        var random = new Random(4);
        var spectrum = new Complex[Length];
        for (int bin = 0; bin < Length; bin++)
        {
            double place = Math.Clamp((((double)bin * Rate / Length) - low) / (high - low), 0, 1);
            spectrum[bin] = Math.Sqrt(Math.Sin(Math.PI * place)) * new Complex(random.Gaussian(), random.Gaussian());
        }

        Fourier.Inverse(spectrum);
        return UnitRms(Make(Length, i => spectrum[i].Real));
    }

    private static float[] UnitRms(float[] samples)
    {
        double rms = samples.Rms();
        return Make(samples.Length, i => samples[i] / rms);
    }
}
