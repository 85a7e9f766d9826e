using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.Numerics;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Training.Speech;

/// <summary>The shipped denoiser on talkers and noises that it never learnt from: above all, what it eats.</summary>
internal sealed partial class Validation(Sounds heldOut)
{
    private const int Rate = Corpus.Rate, Scenes = 24, Pause = 3 * Rate, Word = Rate / 5;
    private const double Level = 0.03;
    private const string Speech = "keep=speech";

    public void Print()
    {
        Clip[][] Talkers(Regex names) => [.. heldOut.Talkers.Groups.Where(clips => names.IsMatch(clips[0].Name))];
        Table.Start(
            $"Medians of {Scenes} scenes in dB, with the worst tenth's in brackets",
            "Voice", "Level alone", "Level in noise", "SI-SDR in noise", "Lost to the gate");
        PrintRow("Talking", (voices, _) => voices.Make(Manner.Talking));
        PrintRow("Children", (voices, dice) => voices.Talk(dice.Pick(Talkers(Children())), speed: 1));
        PrintRow("Singing", (voices, dice) => voices.Talk(heldOut.Singers.Draw(dice), speed: 1));
        PrintRow("Whispers, simulated", (voices, _) => voices.Make(Manner.Whispering));
        PrintRow("Laughter, simulated", (voices, _) => voices.Make(Manner.Laughing));
        PrintRow("The first 200 ms after a pause", (_, dice) => AfterPause(dice), FirstWord);
        PrintRow("Above 8 kHz, of full-band voices", (voices, dice) =>
            voices.Talk(dice.Pick(Talkers(FullBand())), 1), Treble);
        PrintHum();
    }

    /// <summary>How much of a voice is in a sound, in dB. Noise that is left over does not count.</summary>
    private static double Share(float[] voice, float[] sound) =>
        Decibels(Math.Max(1e-3, Lanes.Dot(voice, sound) / Lanes.Dot(voice, voice)));

    private static float[] AtLevel(float[] sound, double level)
    {
        float[] scaled = new float[sound.Length];
        Mixer.Add(scaled, sound, level);
        return scaled;
    }

    private static float[] FirstWord(float[] sound, float[] voice)
    {
        float least = voice.Max(Math.Abs) / 20;
        return sound.AsSpan(Array.FindIndex(voice, sample => Math.Abs(sample) > least), Word).ToArray();
    }

    private static float[] Treble(float[] sound, float[] voice)
    {
        var track = new Track(sound);
        track.Filter(hertz => hertz < 8000 ? -200 : 0);
        float[] treble = new float[sound.Length];
        track.CopyTo(treble);
        return treble;
    }

    private static string Summary(IEnumerable<double> values, int worst, string format = "F1") =>
        $"{values.Median().ToString(format, null)} ({values.Percentile(worst).ToString(format, null)})";

    /// <summary>Talkers aged 6 to 9, by the ages that speechocean762 publishes.</summary>
    [GeneratedRegex("so762-(0005|0054|1469|3088)")]
    private static partial Regex Children();

    [GeneratedRegex("artikulate|tofugu")]
    private static partial Regex FullBand();

    private float[] AfterPause(Studio dice)
    {
        float[] track = new float[Track.Length];
        dice.Pick(heldOut.Talkers.Draw(dice)).AddTo(track.AsSpan(Pause), 0, 1, 1);
        return track;
    }

    /// <summary>Steady noise, clatter and babble by turns, 10 dB under the voice.</summary>
    private void PrintRow(
        string name, Func<Voices, Studio, float[]> speak, Func<float[], float[], float[]>? part = null)
    {
        double[][] scores = [.. Enumerable.Range(0, Scenes).AsParallel().Select(seed =>
        {
            var dice = new Studio(seed, Rate);
            float[] voice = AtLevel(speak(new Voices(heldOut, dice, dice), dice), Level);
            float[] noisy =
                voice.Plus(AtLevel(new Noises(heldOut, dice).Make((Nuisance)(seed % 3)), Level / Math.Sqrt(10)));
            float[] Part(float[] sound) => part?.Invoke(sound, voice) ?? sound;
            float[] wanted = Part(voice), cleaned = Part(Denoise(noisy, Rate, Speech));
            return (double[])
            [
                Share(wanted, Part(Denoise(voice, Rate, Speech))),
                Share(wanted, cleaned),
                SiSdr(wanted, cleaned),
                Share(wanted, cleaned) - Share(wanted, Part(Denoise(noisy, Rate, $"{Speech} gate=on"))),
            ];
        })];
        Table.Row(
        [
            name,
            .. Enumerable.Range(0, 3).Select(column => Summary(scores.Select(row => row[column]), worst: 10)),
            Summary(scores.Select(row => row[3]), worst: 90, "F2"),
        ]);
    }

    /// <summary>
    /// The voice is run with the hum and with its inverse, so that half their difference is the hum that is left.
    /// </summary>
    private void PrintHum()
    {
        Table.Start(
            "The fall in dB of 20 harmonics of drifting mains, after 2 s", "Settings", "Alone", "10 dB under a voice");
        foreach (string settings in (string[])["reduction=18", "reduction=30", $"{Speech} reduction=18", Speech])
        {
            string Fall(double voiceLevel) => Summary(Enumerable.Range(0, Scenes / 2).AsParallel().Select(seed =>
            {
                var dice = new Studio(seed, Rate);
                float[] hum = Mains.Buzz(Track.Length, seed % 2 == 0 ? 50.05 : 59.9, Rate, Level / Math.Sqrt(10), seed);
                float[] rest = AtLevel(new Voices(heldOut, dice, dice).Make(Manner.Talking), voiceLevel)
                    .Plus(White(Track.Length, seed, rms: Level / 100));
                return Mains.Fall(hum, rest, 2 * Rate, sound => Denoise(sound, Rate, settings));
            }).ToArray(), worst: 10);
            Table.Row($"`{settings}`", Fall(0), Fall(Level));
        }
    }
}
