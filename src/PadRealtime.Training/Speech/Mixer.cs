using PadRealtime.Numerics;

namespace PadRealtime.Training.Speech;

/// <summary>A voice, at unit level when there is one, and the same among noise.</summary>
internal sealed record Mixture(float[] Clean, float[] Noisy);

/// <summary>Makes mixtures. Those with one setting have the same talker, noises, room and microphone.</summary>
internal sealed class Mixer(Sounds sounds, int settingSeed, int takeSeed)
{
    private readonly Studio _setting = new(settingSeed, Corpus.Rate), _take = new(takeSeed, Corpus.Rate);

    public static double Level(float[] track) => Math.Sqrt(Lanes.Dot(track, track) / track.Length) + 1e-12;

    public static void Add(float[] track, float[] other, double level)
    {
        float gain = (float)(level / Level(other));
        Span<Floats> sums = Lanes.Vectors(track.AsSpan()), others = Lanes.Vectors(other.AsSpan());
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += others[i] * gain;
        }
    }

    /// <summary>Anything that a microphone might hear, at a rate that divides the corpus's.</summary>
    public Mixture Draw(NoiseStock noises, int rate)
    {
        Manner manner = _setting.Pick(
            (Manner.Talking, 78), (Manner.Childlike, 6), (Manner.Whispering, 4), (Manner.Laughing, 4),
            (Manner.Singing, 4), (Manner.Chanting, 4));
        (Nuisance nuisance, Track background) = noises.Take(_setting);

        // A whisper or a laugh under noise cannot be told from more noise, so those get the benefit of some level.
        double least = manner is Manner.Talking or Manner.Childlike ? nuisance == Nuisance.Babble ? -2 : -5 : 5;
        double snr = _setting.Pick((_setting.Between(least, 18), 82), (_setting.Between(18, 50), 14), (200.0, 4));
        double top =
            Math.Min(_setting.Chance(0.2) ? _setting.Around(3500, 20000) : 24000, rate * _setting.Between(0.46, 0.5));
        (bool isClipped, double headroom) = (_setting.Chance(0.03), _setting.Between(2, 6));

        float[] clean = Voice(manner, top), noise = Noise(background, top), noisy = new float[Track.Length];
        if (snr < 50 && _take.Chance(0.08))
        {
            Array.Clear(clean);
            snr = Math.Min(snr, 20);
        }

        clean.CopyTo(noisy, 0);
        Add(noisy, noise, Studio.Amplitude(-snr));
        for (int i = 0; isClipped && i < noisy.Length; i++)
        {
            float share = (float)Math.Min(1, headroom / (Math.Abs(noisy[i]) + 1e-9));
            (clean[i], noisy[i]) = (clean[i] * share, noisy[i] * share);
        }

        return new Mixture(Decimate(clean, Corpus.Rate / rate), Decimate(noisy, Corpus.Rate / rate));
    }

    private float[] Voice(Manner manner, double top)
    {
        float[] sound = new Voices(sounds, _setting, _take).Make(manner), voice = new float[Track.Length];
        var track = new Track(sound);
        if (_setting.Chance(0.85))
        {
            track.Brighten(_setting.Between(0.6, 2.8));
        }

        if (_setting.Chance(0.25))
        {
            track.Reverberate(_setting.Pick(sounds.Rooms), 1, (float)Studio.Amplitude(_setting.Between(-22, 0)));
        }

        // Close microphones lift the bass, and few of the corpus's were close.
        double bass = _setting.Between(-6, 12);
        Func<double, double> colour = Colour(depth: 3, tilt: 1, top);
        track.Filter(
            hertz => colour(hertz) + (bass / (1 + Math.Pow(hertz / 200, 2))) - (40 / (1 + Math.Pow(hertz / 35, 4))));
        track.CopyTo(sound);
        Add(voice, sound, 1);
        return voice;
    }

    private float[] Noise(Track track, double top)
    {
        float[] sound = new float[Track.Length];
        track.Filter(Colour(depth: 4.5, tilt: 2, top));
        track.CopyTo(sound);
        int start = (int)_take.Between(0, sound.Length);
        return [.. sound.AsSpan(start), .. sound.AsSpan(..start)];
    }

    private static float[] Decimate(float[] sound, int factor) =>
        factor == 1 ? sound : Make(sound.Length / factor, i => sound[i * factor]);

    /// <summary>A response in dB, with bumps of about <paramref name="depth"/> and nothing above the top.</summary>
    private Func<double, double> Colour(double depth, double tilt, double top)
    {
        Func<double, double> bumps = _setting.Wander(15, _setting.Around(0.7, 2.5));
        (double height, double slope) = (_setting.Between(0, 1.5 * depth), _setting.Spread(tilt));
        double cut = _setting.Chance(0.15) ? _setting.Around(60, 400) : 1;
        return hertz => hertz > top ? -140 : (height * bumps(Math.Log2(hertz + 20)))
            + (slope * Math.Log2((hertz + 100) / 1000)) - (10 * Math.Log10(1 + Math.Pow(cut / hertz, 4)));
    }
}

internal static class Choices
{
    public static T Pick<T>(this Studio dice, T[] items) => items[(int)dice.Between(0, items.Length)];

    public static T Pick<T>(this Studio dice, params (T Item, int Weight)[] odds)
    {
        double left = dice.Between(0, odds.Sum(each => each.Weight));
        return odds.First(each => (left -= each.Weight) < 0).Item;
    }
}
