using System.Diagnostics;
using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Textures;
using PadRealtime.Textures.Learning;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>
/// How far generated textures' statistics are from their recordings', beside noise of the same spectrum.
/// </summary>
internal static class TextureQuality
{
    private const int Seconds = 60;

    private static readonly string[] Statistics = ["Depth", "Skew", "Correlation", "Modulation"];

    public static void Print(IEnumerable<Recording> recordings)
    {
        Table.Start(
            "Error as a share of spectrum-matched noise's",
            ["Recording", "Learnt in", "Band level", .. Statistics, "Asymmetry error", "The symmetric model's"]);
        List<(double[] Model, double[] Resynth, double[] Noise)> all = [];
        foreach ((string name, float[] sound, int rate) in recordings)
        {
            long start = Stopwatch.GetTimestamp();
            TextureModel model = TextureModel.Learn(sound, new(rate, 1));
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            TextureModel symmetric = TextureLearner.Learn(sound, rate, Effort.Full with { IsSymmetric = true });

            TextureStatistics wanted = Perception.Hear(sound, rate);
            double[] Against(float[] other) => Errors(wanted, Perception.Hear(other, rate));
            float[] resynthesised = new Resynthesiser().Run(sound, rate);
            all.Add((Against(Play(model, Seconds, rate)), Against(resynthesised), Against(Scramble(sound))));
            Table.Row(
            [
                name, $"{seconds:F1} s", .. Shares(all[^1].Model, all[^1].Noise),
                $"{all[^1].Model[5]:F3}", $"{Against(Play(symmetric, Seconds, rate))[5]:F3}",
            ]);
        }

        static double[] Mean(IEnumerable<double[]> rows) =>
            [.. Enumerable.Range(0, 6).Select(i => rows.Average(row => row[i]))];
        double[] noise = Mean(all.Select(each => each.Noise));
        Table.Row(["All", "", .. Shares(Mean(all.Select(each => each.Model)), noise), "", ""]);
        Table.Row(["All, by `resynth`", "", .. Shares(Mean(all.Select(each => each.Resynth)), noise), "", ""]);
    }

    private static IEnumerable<string> Shares(double[] errors, double[] noise) => Enumerable
        .Range(1, Statistics.Length)
        .Select(i => $"{100 * errors[i] / noise[i]:F0}%")
        .Prepend($"{errors[0]:F1} dB");

    /// <summary>
    /// Level, the four statistics and asymmetry: RMS errors over the bands within 40 dB of the loudest.
    /// </summary>
    private static double[] Errors(TextureStatistics wanted, TextureStatistics got)
    {
        double loudest = wanted.Bands.Max(band => band.Power);
        int[] heard =
            [.. Enumerable.Range(0, wanted.Bands.Length).Where(band => wanted.Bands[band].Power > loudest / 1e4)];
        double Error(Func<TextureStatistics, IEnumerable<double>> values) =>
            values(wanted).Zip(values(got), (a, b) => (float)(a - b)).Rms();
        double InBands(Func<BandStatistics, double> value) =>
            Error(each => heard.Select(band => value(each.Bands[band])));
        IEnumerable<double> Correlations(BandMatrix c) =>
            heard.SelectMany(i => heard.Select(j => c[i, j] / Math.Sqrt(c[i, i] * c[j, j])));
        IEnumerable<double> Octaves(TextureStatistics each) => Enumerable.Range(0, 8)
            .Select(octave => each.Modulation.Covariance(1 << octave, 2 << octave))
            .SelectMany(covariance => heard.Select(band => Math.Sqrt(covariance[band, band])));
        return
        [
            InBands(band => 10 * Math.Log10(band.Power)), InBands(band => band.Depth), InBands(band => band.Skew),
            Error(each => Correlations(each.Modulation.Covariance(0, double.MaxValue))), Error(Octaves), InBands(
                band => band.Asymmetry),
        ];
    }

    /// <summary>The same spectrum with random phases.</summary>
    private static float[] Scramble(float[] sound)
    {
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)sound.Length)];
        sound.Select(x => (Complex)x).ToArray().CopyTo(spectrum, 0);
        Fourier.Forward(spectrum);
        var random = new Random(1);
        spectrum =
            [.. spectrum.Select(bin => Complex.FromPolarCoordinates(bin.Magnitude, Math.Tau * random.NextDouble()))];
        Fourier.Inverse(spectrum);
        return Make(spectrum.Length, i => spectrum[i].Real * Math.Sqrt(2.0 * spectrum.Length / sound.Length));
    }
}
