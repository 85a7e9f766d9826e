using PadRealtime.Denoising;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The denoiser on real recordings, beside the classical method.</summary>
internal static class DenoisingQuality
{
    private const int Rate = 48_000;

    private static readonly (string Name, Func<Case, float[]> Run)[] Methods =
    [
        ("classical baseline", each => ClassicalDenoiser.Run(each.Noisy, each.Rate)),
        ("default", each => Denoise(each.Noisy, each.Rate)),
        ("`lag=12`", each => Denoise(each.Noisy, each.Rate, "lag=12")),
        ("`lag=24`", each => Denoise(each.Noisy, each.Rate, "lag=24")),
        ("`lag=64`", each => Denoise(each.Noisy, each.Rate, "lag=64")),
        ("`reduction=30`", each => Denoise(each.Noisy, each.Rate, "reduction=30")),
        ("`keep=speech`", each => Denoise(each.Noisy, each.Rate, "keep=speech")),
        ("`keep=speech lag=12`", each => Denoise(each.Noisy, each.Rate, "keep=speech lag=12")),
        ("a profile of the last 2 s of noise", each => Denoise(each.Noisy, each.Rate, profile: each.Profile())),
    ];

    /// <param name="folder">Holds WAV files in voicebank/clean, voicebank/noisy, speech, nonspeech and noise.</param>
    public static void Print(string folder)
    {
        Recording[] Load(string name) =>
            [.. Directory.GetFiles(Path.Combine(folder, name), "*.wav").Order().Select(Recording.Load)];
        float[][] AtRate(string name) =>
            [.. Load(name).Select(each => Recording.Resample(each.Samples, each.Rate, Rate))];

        float[][] noises = AtRate("noise"), voices = AtRate("speech"), others = AtRate("nonspeech");
        Case[] pairs =
            [.. Load("voicebank/clean").Zip(Load("voicebank/noisy"), (c, n) => new Case(c.Samples, n.Samples, c.Rate))];
        Case[] speech = Mix(voices, noises), music = Mix([.. others, .. others, .. others], noises);

        Table.Start(
            "SI-SDR gain in dB (and the change in STOI)",
            ["Method", "VoiceBank", "Speech", "Music and birds", "Clean speech", "Clean music"]);
        foreach ((string name, Func<Case, float[]> run) in Methods)
        {
            string Untouched(float[][] sounds) => name.Contains("profile", StringComparison.Ordinal)
                ? ""
                : $"{sounds.Select(x => SiSdr(x, run(new Case(x, x, Rate)))).Order().ElementAt(sounds.Length / 2):F0}";
            string[] gains = [Score(pairs, run, true), Score(speech, run, true), Score(music, run, isSpeech: false)];
            Table.Row([name, .. gains, Untouched(voices), Untouched(others)]);
        }

        Table.Start(
            "Noise alone, after 2 s: reduction in dB (and the kurtosis ratio)",
            ["Method", "White noise", "Recorded noises, median"]);
        foreach ((string name, Func<Case, float[]> run) in Methods)
        {
            Table.Row(name, Residue([White(10 * Rate, 1, rms: 0.003)], run), Residue(noises, run));
        }
    }

    /// <summary>Each sound with one of the noises, at 0, 5 and 10 dB in turn.</summary>
    private static Case[] Mix(float[][] sounds, float[][] noises) => [.. sounds.Select((sound, i) =>
    {
        float[] noise = noises[i % noises.Length];
        double toSound = 0.03 / sound.Rms(), toNoise = 0.03 / noise.Rms() * Math.Pow(10, -((i + (i / 6)) % 3) / 4.0);
        float[] clean = Make(sound.Length, n => sound[n] * toSound);
        return new Case(clean, Make(clean.Length, n => clean[n] + (noise[n % noise.Length] * toNoise)), Rate);
    })];

    private static string Score(Case[] cases, Func<Case, float[]> run, bool isSpeech)
    {
        (double Gain, double Stoi)[] scores = [.. cases.AsParallel().Select(each =>
        {
            float[] output = run(each);
            return (SiSdr(each.Clean, output) - SiSdr(each.Clean, each.Noisy),
                isSpeech ? Stoi.Of(each.Clean, output, each.Rate) - Stoi.Of(each.Clean, each.Noisy, each.Rate) : 0);
        })];
        return $"{scores.Average(s => s.Gain):F1}"
            + (isSpeech ? $" ({Math.Round(scores.Average(s => s.Stoi), 3) + 0.0:+0.000;-0.000})" : "");
    }

    private static string Residue(float[][] noises, Func<Case, float[]> run)
    {
        Range settled = (2 * Rate)..^(Rate / 10);
        (float[] Before, float[] After)[] results =
            [.. noises.Select(x => (x[settled], run(new Case(new float[x.Length], x, Rate))[settled]))];
        double Median(Func<float[], float[], double> measure) =>
            MathNet.Numerics.Statistics.Statistics.Median(results.Select(each => measure(each.Before, each.After)));
        double fall = Median((a, b) => Decibels(a.Rms() / b.Rms()));
        return $"{fall:F1} ({Median((a, b) => Perception.KurtosisRatio(a, b, Rate)):F2})";
    }

    private sealed record Case(float[] Clean, float[] Noisy, int Rate)
    {
        public NoiseProfile Profile() =>
            NoiseProfile.Learn([.. Noisy.Zip(Clean, (noisy, clean) => noisy - clean).TakeLast(2 * Rate)], new(Rate, 1));
    }
}
