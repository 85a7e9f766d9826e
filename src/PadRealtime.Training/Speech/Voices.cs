using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Training.Speech;

/// <summary>What a voice is doing. The corpus has no whispers or laughter, so they are made from its speech.</summary>
internal enum Manner
{
    Talking,
    Childlike,
    Whispering,
    Laughing,
    Singing,
    Chanting,
}

/// <summary>The sounds to keep. <paramref name="setting"/> decides what lasts from one scene to the next.</summary>
internal sealed class Voices(Sounds sounds, Studio setting, Studio take)
{
    private const int Rate = Corpus.Rate;

    public float[] Make(Manner manner)
    {
        Clip[] clips = (manner == Manner.Singing ? sounds.Singers : sounds.Talkers).Draw(setting);
        double speed = manner switch
        {
            Manner.Childlike => setting.Around(1.2, 1.5),
            Manner.Singing => setting.Around(0.65, 1.4),
            _ => setting.Around(0.8, 1.2),
        };
        return manner switch
        {
            Manner.Whispering => Whisper(Talk(clips, speed)),
            Manner.Laughing => Laugh(clips, speed),
            Manner.Chanting => Revoice(Talk(clips, speed), Melody(), slowing: (int)take.Between(2, 5)),
            _ => Talk(clips, speed),
        };
    }

    /// <summary>Phrases with pauses between them. Now and then someone else answers.</summary>
    public float[] Talk(Clip[] clips, double speed)
    {
        float[] track = new float[Track.Length];
        for (int at = take.Chance(0.5) ? 0 : Samples(take.Between(0, 2.5)); at < track.Length - Samples(0.3);)
        {
            Clip clip = take.Pick(clips);
            int from = clip.Seconds > 4 && take.Chance(0.8) ? Samples(take.Between(0, clip.Seconds - 3)) : 0;
            int most = Math.Min(track.Length - at, take.Chance(0.15) ? Samples(take.Between(0.4, 2)) : int.MaxValue);
            at += clip.AddTo(track.AsSpan(at, most), from, speed, Studio.Amplitude(take.Spread(2)), fadeOut: 1500);
            at += Samples(take.Around(0.05, 1.5));
            clips = take.Chance(0.1) ? sounds.Talkers.Draw(take) : clips;
        }

        return track;
    }

    private static int Samples(double seconds) => (int)(seconds * Rate);

    /// <summary>Gives <paramref name="source"/> the spectral envelope of speech, played so many times slower.</summary>
    private static float[] Revoice(float[] speech, float[] source, int slowing)
    {
        var layout = new StftLayout(Rate);
        var fft = new RealFft(layout.FftSize);
        (Stft mouth, Stft throat) = (new(layout, fft), new(layout, fft));
        double[] bins = [.. Enumerable.Range(0, layout.Bins).Select(bin => bin * layout.HertzPerBin)];
        double[] coarse = [.. Enumerable.Range(0, 161).Select(i => i * 150.0)];
        (Regridding blur, Regridding spread) = (new(bins, coarse, leastReach: 260), new(coarse, bins));
        var spectrum = new Spectrum(layout.PaddedBins);
        float[] power = new float[layout.PaddedBins], blurred = new float[layout.PaddedBins];
        float[] wanted = new float[layout.PaddedBins], gains = new float[layout.PaddedBins];
        float[] result = new float[speech.Length];
        for (int frame = 0, at = 0; at + layout.Hop <= result.Length; frame++, at += layout.Hop)
        {
            if (frame % slowing == 0)
            {
                speech.AsSpan(at / slowing, layout.Hop).CopyTo(mouth.Input);
                mouth.Analyse(spectrum);
                Array.Fill(power, 1e-20f);
                spectrum.AddPowerTo(Lanes.Vectors(power.AsSpan()), 1);
                blur.Apply(power, blurred);
                spread.Apply(blurred, wanted);
            }

            for (int bin = 0; bin < layout.Bins; bin++)
            {
                gains[bin] += (MathF.Sqrt(wanted[bin]) - gains[bin]) / slowing;
            }

            source.AsSpan(at, layout.Hop).CopyTo(throat.Input);
            throat.Analyse(spectrum);
            spectrum.Multiply(Lanes.Vectors(gains.AsSpan()));
            throat.Synthesise(spectrum);
            throat.Output.CopyTo(result.AsSpan(at));
        }

        return result;
    }

    /// <summary>Breath through the same formants, without the bass that the vocal folds gave.</summary>
    private float[] Whisper(float[] speech)
    {
        float[] sound = Revoice(speech, Signals.Make(speech.Length, _ => take.Hiss()), slowing: 1);
        double corner = setting.Around(500, 1500);
        var track = new Track(sound);
        track.Filter(hertz => -12 * Math.Log10(1 + Math.Pow(corner / hertz, 2)));
        track.CopyTo(sound);
        return sound;
    }

    /// <summary>Bouts of one breathy vowel, about five a second, that fall in pitch and level.</summary>
    private float[] Laugh(Clip[] clips, double speed)
    {
        float[] voiced = new float[Track.Length], breath = new float[Track.Length];
        for (int at = Samples(take.Between(0, 1)); at < voiced.Length - Rate; at += Samples(take.Between(0.2, 0.9)))
        {
            Clip clip = take.Pick(clips);
            int vowel = Math.Max(0, clip.Loudest() - Samples(0.06));
            (double pitch, double level, double period) = (speed * take.Around(1, 1.8), 1, take.Between(0.14, 0.26));
            for (int left = (int)take.Between(3, 10); left > 0 && at < voiced.Length - Rate; left--)
            {
                int length = Samples(period * take.Between(0.3, 0.6)), lead = Samples(0.04);
                clip.AddTo(voiced.AsSpan(at + lead, length), vowel, pitch, level, 700, length * 2 / 3);
                clip.AddTo(breath.AsSpan(at, Samples(period)), vowel, speed, level, lead, 3000);
                at += Samples(period * take.Between(0.92, 1.1));
                (pitch, level) = (pitch * take.Between(0.93, 1.03), level * take.Between(0.75, 1.05));
            }
        }

        float[] aspiration = Whisper(breath);
        Mixer.Add(voiced, aspiration, Mixer.Level(voiced) * Studio.Amplitude(take.Between(-18, -2)));
        return voiced;
    }

    /// <summary>A buzz that glides from note to note, with vibrato.</summary>
    private float[] Melody()
    {
        double key = setting.Around(100, 480), vibrato = setting.Between(0, 0.03), beat = setting.Between(4.5, 6.5);
        double note = key, pitch = key, phase = 0, next = 0;
        Func<double, double> waver = take.Wander((double)Track.Length / Rate, 0.05);
        return Signals.Make(Track.Length, i =>
        {
            double time = (double)i / Rate;
            if (time >= next)
            {
                (note, next) = (key * Math.Pow(2, Math.Round(take.Between(-5, 7)) / 12), time + take.Around(0.2, 1.5));
            }

            pitch += (note - pitch) / (0.03 * Rate);
            double hertz = pitch * (1 + (vibrato * double.SinPi(2 * beat * time)) + (0.005 * waver(time)));
            phase = (phase + (hertz / Rate)) % 1;
            double harmonics = Math.Floor(9000 / key), below = double.SinPi(phase);
            double pulses =
                Math.Abs(below) < 1e-9 ? 2 * harmonics : (double.SinPi(((2 * harmonics) + 1) * phase) / below) - 1;
            return (pulses / Math.Sqrt(2 * harmonics)) + (0.08 * take.Hiss());
        });
    }
}
