using PadRealtime.Design.Voices;
using static PadRealtime.Tests.Shared.Periodicity;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>A voice's jitter beside that of the paper's own sampling, and its speed on one core.</summary>
internal static class VoicePlayback
{
    private const int Rate = Timing.Rate, Settled = Rate / 2, Candidates = 64, PaperParticles = 64;

    /// <summary>Primes, so that no alias falls on a harmonic.</summary>
    private static readonly int[] Pitches = [97, 197, 241, 353, 587, 1319, 3109, 4177];

    public static void Print(VoiceModel model)
    {
        Table.Start(
            "Inharmonic power in a second at 48 kHz, in dB below the harmonics",
            "Pitch", "Greedy, as in the paper", "Greedy", "Particle, as in the paper", "Particle");
        foreach (int hertz in Pitches)
        {
            float[] Played(string method) => Player(model, hertz, method).Run(new float[Settled + Rate], Rate);
            float[][] sounds =
                [Sampled(model, hertz, false), Played("greedy"), Sampled(model, hertz, true), Played("particle")];
            Table.Row([$"{hertz} Hz", .. sounds.Select(sound => $"{Harmonicity(sound[Settled..], hertz):F0}")]);
        }

        Table.Start("One core, 48 kHz, blocks of 64 frames", "Player", "Times real time, by CPU time");
        foreach (string method in new[] { "greedy", "particle" })
        {
            foreach (int hertz in new[] { 241, 4177 })
            {
                Table.Row($"{method}, {hertz} Hz", Speed(Player(model, hertz, method), glide: 0));
            }

            Table.Row($"{method}, gliding up from 200 Hz", Speed(Player(model, 200, method), glide: 0.2));
        }
    }

    /// <summary>Over four seconds, with the pitch raised by <paramref name="glide"/> Hz at each block.</summary>
    private static string Speed(VoicePlayer player, double glide)
    {
        const int Seconds = 4;
        (double first, int blocks) = (player.Pitch.Value, 0);
        return Timing.SourceSpeed(
            player, Seconds, () => player.Pitch.Value = first + (glide * (++blocks % (Seconds * Rate / Timing.Block))));
    }

    private static VoicePlayer Player(VoiceModel model, int hertz, string method) =>
        new VoicePlayer { Model = model }.With($"hz={hertz} method={method}");

    /// <summary>
    /// The paper's methods as it describes them: one step to a sample, the lag from the nearest sample, and a weighted
    /// average of candidates or the best particle. It gives no sizes; a narrow amplitude kernel suits these methods.
    /// </summary>
    private static float[] Sampled(VoiceModel model, int hertz, bool hasParticles)
    {
        var space = new KernelSpace(new VoiceModel(model.Notes, model.Widths with { Amplitude = 0.1f }));
        space.Tune(hertz);
        int delay = (int)Math.Round(VoiceModel.Lag * Rate / hertz);
        var filter = new ParticleFilter(PaperParticles, delay, seed: 1);
        float[] sound = new float[Settled + Rate];
        for (int i = 0; i < sound.Length; i++)
        {
            KernelSlice slice = space.Near((double)i * hertz / Rate % 1);
            float? lag = i < delay ? null : sound[i - delay];
            sound[i] = hasParticles ? filter.Step(slice, lag, delay) : Average(slice.Given(lag));
        }

        return sound;
    }

    private static float Average(KernelSlice slice)
    {
        (float total, float moment) = (0, 0);
        for (int i = 0; i < Candidates; i++)
        {
            float candidate = (8 * (i + 0.5f) / Candidates) - 4, strength = slice.Strength(candidate);
            (total, moment) = (total + strength, moment + (strength * candidate));
        }

        return moment / total;
    }
}
