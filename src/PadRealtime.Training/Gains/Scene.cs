using PadRealtime.Denoising;

namespace PadRealtime.Training.Gains;

/// <summary>One draw of a sound, its noise, and the way that a user has set the denoiser up.</summary>
internal sealed record Scene(
    int Rate, float[] Past, float[] Signal, float[] Noise, double Lag, double Adaptation, NoiseProfile? Profile)
{
    /// <summary>Between them, these pad their frames as 44.1, 48 and 32 kHz do, for much less work.</summary>
    private static readonly int[] Rates = [16_000, 12_000, 16_000, 22_050, 24_000];

    public static Scene Draw(int seed)
    {
        var studio = new Studio(seed, Rates[seed % Rates.Length]);
        double kind = studio.Between(0, 1);
        double start = studio.Chance(kind < 0.6 ? 0.3 : 0.7) ? studio.Between(-0.5, 0.1)
            : studio.Chance(0.8) ? studio.Between(0.1, 1.2)
            : studio.Between(0.3, 0.7) * studio.Seconds;
        float[] sound = kind < 0.6 ? studio.Speech(start) : kind < 0.88 ? studio.Music(start) : studio.Birds(start);
        if (studio.Chance(kind < 0.6 ? 0.5 : 0.8))
        {
            sound = kind < 0.6
                ? studio.Reverberate(sound, studio.Around(0.1, 0.6), studio.Between(-22, -3))
                : studio.Reverberate(sound, studio.Around(0.3, 2), studio.Between(-15, 5));
        }

        // The microphone's colour.
        Func<double, double> bumps = studio.Wander(15, 0.7);
        sound = studio.Filter(sound, hertz => 3 * bumps(Math.Log2(hertz + 20)));

        float[] signal = new float[Studio.Length], noise = new float[Studio.Length];
        Studio.Add(signal, sound, -26);
        Studio.Add(
            noise, studio.Background(), -26 - (studio.Chance(0.12) ? studio.Between(20, 45) : studio.Between(-4, 18)));
        return new Scene(
            studio.Rate,
            studio.Chance(0.55) ? DrawPast(studio, signal, noise) : [],
            signal,
            noise,
            studio.Chance(0.7) ? 40 : studio.Chance(0.55) ? studio.Between(10, 13) : studio.Between(13, 64),
            studio.Chance(0.85) ? new Denoiser().Adaptation.Default : studio.Around(0.5, 30),
            studio.Chance(0.2) ? NoiseProfile.Learn(noise.AsSpan(^(2 * studio.Rate)..), new(studio.Rate, 1)) : null);
    }

    /// <summary>
    /// What the denoiser heard before: the scene in a loop, perhaps without its signal, and perhaps with the noise at
    /// another level until some moment. Without this, it would never meet a stream that is more than seconds old.
    /// </summary>
    private static float[] DrawPast(Studio studio, float[] signal, float[] noise)
    {
        int length = (int)(studio.Between(2, 30) * studio.Rate), change = (int)(studio.Between(0.1, 1) * length);
        double earlier = studio.Chance(0.45) ? Studio.Amplitude(studio.Between(-60, 15)) : 1;
        double presence = studio.Chance(0.5) ? 1 : 0;
        return Signals.Make(length, i =>
        {
            int at = (i - length) & (Studio.Length - 1);
            return (noise[at] * (i < change ? earlier : 1)) + (signal[at] * presence);
        });
    }
}
