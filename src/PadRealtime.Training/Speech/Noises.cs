using System.Collections.Concurrent;

namespace PadRealtime.Training.Speech;

internal enum Nuisance
{
    /// <summary>Any recording: weather, machines, animals, music.</summary>
    Recorded,
    Clatter,
    Babble,

    /// <summary>Coloured noise, rumble, hum and patter.</summary>
    Synthetic,
}

/// <summary>The sounds to remove.</summary>
internal sealed class Noises(Sounds sounds, Studio dice)
{
    private const int Rate = Corpus.Rate, Backgrounds = 400;

    /// <summary>These take longer to make than a scene takes to learn from.</summary>
    private static readonly ConcurrentDictionary<int, Clip> Made = [];

    public float[] Make(Nuisance nuisance)
    {
        float[] track = new float[Track.Length];
        if (nuisance == Nuisance.Babble)
        {
            Babble(track);
        }
        else if (nuisance == Nuisance.Synthetic)
        {
            int seed = (int)dice.Between(0, Backgrounds);
            Loop(track, Made.GetOrAdd(seed, seed => Clip.Of(new Studio(seed, Rate).Background())),
                dice.Around(0.7, 1.2));
        }
        else
        {
            Clip[] clips = (nuisance == Nuisance.Clatter ? dice.Pick(sounds.Clatter) : sounds.Noises).Draw(dice);
            (Clip clip, double speed, double gap) = (dice.Pick(clips), dice.Around(0.6, 1.6), dice.Around(0.02, 1));
            if (dice.Chance(0.6) && clip.Seconds > 2.5)
            {
                Loop(track, clip, speed);
            }
            else
            {
                Scatter(track, clips, speed, gap);
            }
        }

        return track;
    }

    private void Loop(float[] track, Clip clip, double speed)
    {
        const int Overlap = Rate / 10;
        int at = clip.AddTo(track, (int)dice.Between(0, clip.Samples.Length - (Rate / 2)), speed, 1, 1, Overlap);
        while (at < track.Length)
        {
            at += clip.AddTo(track.AsSpan(at - Overlap), 0, speed, 1, Overlap, Overlap) - Overlap;
        }
    }

    private void Scatter(float[] track, Clip[] clips, double speed, double gap)
    {
        for (int at = (int)(dice.Between(0, gap) * Rate);
            at < track.Length;
            at += 1 + (int)(dice.Between(0, 2 * gap) * Rate))
        {
            double level = Studio.Amplitude(dice.Spread(4));
            at += dice.Pick(clips).AddTo(track.AsSpan(at), 0, speed * dice.Around(0.93, 1.07), level, fadeIn: 8);
        }
    }

    /// <summary>At least three people. With fewer, there is no telling which of them the microphone is for.</summary>
    private void Babble(float[] track)
    {
        double children = dice.Chance(0.3) ? 0.7 : 0;
        for (int left = (int)dice.Around(3, 18); left > 0; left--)
        {
            Clip[] clips = sounds.Talkers.Draw(dice);
            double speed = dice.Chance(children) ? dice.Around(1.25, 1.9) : dice.Around(0.85, 1.2);
            double level = Studio.Amplitude(dice.Spread(3));
            for (int at = 0; at < track.Length; at += 1 + (int)(dice.Between(0, 0.4) * Rate))
            {
                Clip clip = dice.Pick(clips);
                at += clip.AddTo(track.AsSpan(at), (int)dice.Between(0, 0.7 * clip.Samples.Length), speed, level);
            }
        }
    }
}
